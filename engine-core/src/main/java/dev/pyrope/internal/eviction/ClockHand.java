package dev.pyrope.internal.eviction;

import dev.pyrope.EvictionListener;
import dev.pyrope.EvictionPolicy;
import dev.pyrope.internal.disk.Reach;
import dev.pyrope.internal.index.Addresses;
import dev.pyrope.internal.index.BucketLock;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.RawMemory;
import dev.pyrope.internal.spill.Spiller;
import dev.pyrope.internal.write.Editor;
import dev.pyrope.internal.write.Engine;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * CLOCK over the index. The hand goes round the buckets, takes one use from each entry, and evicts the keys of entries
 * that have none. The order of hashes is a random one, so with no uses counted it also picks at random. It passes over
 * a bucket that is locked. For one thread at a time.
 */
final class ClockHand {
    private static final int BUCKETS_PER_STEP = 64;

    /** After so many rounds with no victim, every key's uses have run out, and every sample has been renewed. */
    private static final int MOST_ROUNDS = 4 + Criteria.SAMPLE;

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Victim(String keyspace, byte[] key, byte[] value) {}

    private final Engine engine;
    private final Spiller spiller;
    private final @Nullable EvictionListener listener;
    private final Key key;
    private final Chain chain;
    private final Editor editor;
    private final Criteria criteria = new Criteria();
    private final Addresses found = new Addresses();
    private final Queue<Victim> unannounced = new ArrayDeque<>();
    private final LongAdder evictedKeys = new LongAdder();

    private long cursor;
    private long now;

    // The run under way.
    private EvictionPolicy policy = EvictionPolicy.NONE;
    private long bytesLeft;
    private long keysLeft;
    private int roundsLeft;
    private boolean lacksRoom;

    /** The record that was chosen, and then found to lack its value or room for a tombstone, or 0. */
    private long chosen;

    ClockHand(Engine engine, Spiller spiller, @Nullable EvictionListener listener) {
        this.engine = engine;
        this.spiller = spiller;
        this.listener = listener;
        key = engine.newKey();
        chain = engine.newChain();
        editor = new Editor(engine, chain, key, () -> now, engine.newRecorder());
    }

    long evictedKeys() {
        return evictedKeys.sum();
    }

    /** Evicts this many bytes, or this many keys, and returns whether any went. */
    boolean evict(EvictionPolicy policy, long bytes, long keys) throws IOException {
        this.policy = policy;
        bytesLeft = bytes;
        keysLeft = keys;
        roundsLeft = MOST_ROUNDS;
        now = engine.clock().millis();
        try {
            while (hasWork()) {
                lacksRoom = false;
                engine.steps().run(this::sweepSome);
                announce();
                if (chain.isMissing()) {
                    chain.tryFetchMissing(Reach.DEVICE_ONCE);
                } else if (lacksRoom && !(engine.log().spills() && spiller.makeRoom(editor.roomNeeded(0)))) {
                    break;
                }
            }
        } finally {
            chain.releaseCold();
        }
        return bytesLeft < bytes;
    }

    private boolean hasWork() {
        return bytesLeft > 0 && keysLeft > 0 && roundsLeft > 0;
    }

    private void sweepSome() {
        for (int step = 0; step < BUCKETS_PER_STEP && hasWork(); step++) {
            if (chain.tryLockOnce(chain.locate(Chain.hashAt(cursor)))) {
                try {
                    if (!trySweepBucket()) {
                        return;
                    }
                } finally {
                    BucketLock.unlockExclusive(chain.bucket());
                }
            }
            chain.releaseCold();
            cursor = chain.nextCursor();
            roundsLeft -= cursor == 0 ? 1 : 0;
        }
    }

    /** Returns false if the hand has to stay at this bucket. */
    private boolean trySweepBucket() {
        boolean countsUses = Criteria.mostUses(policy) > 0;
        if (!chain.tryCollect(found, countsUses)) {
            return false;
        }
        for (int i = 0; i < found.size(); i++) {
            if (!hasWork() || !tryJudge(found.get(i))) {
                return false;
            }
        }
        if (countsUses) {
            chain.forgetOneUse();
        }
        return true;
    }

    private boolean tryJudge(long address) {
        long record = chain.collected(address);
        long header = LogRecord.header(record);
        Contents contents = engine.keyspaces().withId(LogRecord.keyspace(record));
        if (!Header.isLive(header)
                || contents == null
                || engine.keyspaces().withNumber(contents.owner()).isReserved()) {
            return true;
        }
        key.load(record);
        if (!chain.covers(key.hash()) || !chain.isNewest(key, address)) {
            return true;
        }
        if (address != chosen && !criteria.accepts(policy, LogRecord.expiresAt(record, header))) {
            return true;
        }
        chosen = address;
        long bytes = LogRecord.footprint(record, header);
        if (!editor.tryOpen(contents, listener != null) || (editor.isPresent() && !tryDelete(contents))) {
            return false;
        }
        chosen = 0;
        bytesLeft -= bytes;
        keysLeft--;
        roundsLeft = MOST_ROUNDS;
        return true;
    }

    private boolean tryDelete(Contents contents) {
        Victim victim = listener == null ? null : describe(contents, editor.record());
        if (!editor.tryEvict(contents)) {
            lacksRoom = true;
            return false;
        }
        evictedKeys.increment();
        if (victim != null) {
            unannounced.add(victim);
        }
        return true;
    }

    private Victim describe(Contents contents, long record) {
        long header = LogRecord.header(record);
        return new Victim(
                engine.keyspaces().withNumber(contents.owner()).name(),
                RawMemory.toArray(Key.addressIn(record, header), Key.lengthIn(record, header)),
                Header.isObject(header)
                        ? new byte[0]
                        : RawMemory.toArray(
                                LogRecord.valueAddress(record, header), LogRecord.valueLength(record, header)));
    }

    private void announce() {
        for (Victim victim = unannounced.poll(); victim != null && listener != null; victim = unannounced.poll()) {
            try {
                listener.onEviction(victim.keyspace, victim.key, victim.value);
            } catch (RuntimeException e) {
                System.getLogger("dev.pyrope").log(Level.WARNING, "The eviction listener failed", e);
            }
        }
    }
}
