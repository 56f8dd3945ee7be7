package dev.pyrope.cache.internal.room;

import dev.pyrope.WouldBlockException;
import dev.pyrope.cache.internal.index.Shard;
import dev.pyrope.cache.internal.index.Table;
import dev.pyrope.cache.internal.slab.SlabClass;
import dev.pyrope.internal.epoch.Progress;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The work that looks beyond one class or one shard. It takes turns on one lock, which is the first in the order of
 * locks: a caller holds no shard and no chunk.
 */
public final class Upkeep {
    private final Engine engine;
    private final Expiry expiry;
    private final Vacating vacating;
    private final Balance balance;
    private final Growth growth;
    private final ReentrantLock turn = new ReentrantLock(true);

    public Upkeep(Engine engine) {
        this.engine = engine;
        expiry = new Expiry(engine);
        vacating = new Vacating(engine, expiry);
        balance = new Balance(engine, vacating);
        growth = new Growth(engine, vacating, balance);
    }

    public Expiry expiry() {
        return expiry;
    }

    public long slabMoves() {
        return vacating.runs();
    }

    /** One step of the background work. */
    public Progress doWork() {
        if (!expiry.isDue()) {
            return Progress.IDLE;
        }
        turn.lock();
        try {
            expiry.sweepSome();
            return Progress.WORKED;
        } finally {
            turn.unlock();
        }
    }

    /**
     * Takes a step towards a chunk of the class. Returns false if there can be none.
     *
     * @param keepsOne whether the caller needs one of the class's items to stay
     * @param maySweep whether the caller still has time to look for expired items, where it could evict
     * @throws WouldBlockException if a slow callback is in the way
     */
    public boolean makeRoom(SlabClass needy, boolean keepsOne, boolean maySweep) {
        turn.lock();
        try {
            if (needy.tryHaveRoom() || balance.tryGiveSpare(needy)) {
                return true;
            }
            if (engine.evicts() ? maySweep && expiry.isDue() : expiry.isPending()) {
                expiry.sweepSome();
                return true;
            }
            if (hasVictims(needy, keepsOne)) {
                balance.giveOrGrant(needy);
                return true;
            }
            return engine.evicts() && balance.tryGiveRegardless(needy);
        } catch (WouldBlockException busy) {
            if (!hasVictims(needy, keepsOne)) {
                throw busy;
            }
            needy.grantCredit();
            return true;
        } finally {
            turn.unlock();
        }
    }

    /** Replaces a shard's table with a larger one, unless that has been done. Returns false if it can't be, and may throw as {@link #makeRoom} does. */
    @SuppressWarnings("ReferenceEquality")
    public boolean tryGrow(Shard shard, Table outgrown) {
        turn.lock();
        try {
            return shard.table() != outgrown || growth.tryGrow(shard);
        } finally {
            turn.unlock();
        }
    }

    private boolean hasVictims(SlabClass needy, boolean keepsOne) {
        return engine.evicts() && needy.usedChunks() > (keepsOne ? 1 : 0);
    }
}
