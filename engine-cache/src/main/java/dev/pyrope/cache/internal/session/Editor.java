package dev.pyrope.cache.internal.session;

import dev.pyrope.StoreFullException;
import dev.pyrope.Value;
import dev.pyrope.WouldBlockException;
import dev.pyrope.cache.internal.index.PathSearch;
import dev.pyrope.cache.internal.index.Shard;
import dev.pyrope.cache.internal.index.Slot;
import dev.pyrope.cache.internal.index.Table;
import dev.pyrope.cache.internal.room.Backlink;
import dev.pyrope.cache.internal.room.Engine;
import dev.pyrope.cache.internal.room.Expiry;
import dev.pyrope.cache.internal.room.Patience;
import dev.pyrope.cache.internal.room.Upkeep;
import dev.pyrope.cache.internal.slab.Item;
import dev.pyrope.cache.internal.slab.Recency;
import dev.pyrope.cache.internal.slab.SlabClass;
import dev.pyrope.cache.internal.slab.Slabs;
import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.epoch.Backoff;
import dev.pyrope.internal.log.Key;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Locks and changes the loaded key. Every change that a caller asks for goes through here. A step that finds no room
 * changes nothing; the caller then unlocks, calls {@link #makeRoom}, and starts over.
 */
final class Editor {
    /** The steps after which a write stops looking for expired items, and evicts. No step up to here sleeps. */
    private static final int MOST_SWEEPS = 64;

    private final Engine engine;
    private final Slabs slabs;
    private final Recency recency;
    private final Upkeep upkeep;
    private final Expiry expiry;
    private final Access access;
    private final Key key;
    private final Backlink victim;
    private final PathSearch search = new PathSearch();
    private final LongPredicate tryUnlink = this::tryUnlink;

    private Shard shard;
    private int print;

    /** The key's item, or 0. */
    private long item;

    /** The empty cell that the draft of an absent key is to get. */
    private long hole;

    // What the last draft needed: a larger table than this one, or else a chunk of this class.
    private @Nullable Table outgrown;
    private SlabClass wanted;
    private boolean hasItemInWanted;

    /** Whether the table could not grow, and so is to be filled as far as it goes. */
    private boolean mayCrowd;

    private boolean hasSweptEnough;

    Editor(Engine engine, Upkeep upkeep, Access access, Key key) {
        this.engine = engine;
        this.upkeep = upkeep;
        this.access = access;
        this.key = key;
        slabs = engine.slabs();
        recency = engine.arena().recency();
        expiry = upkeep.expiry();
        victim = new Backlink(engine);
        shard = engine.index().shard(0);
        wanted = slabs.classFor(0);
    }

    /** Locks a shard. The holder may be in a slow callback, so a batch waits only briefly. */
    void lock(Shard next) {
        for (int waits = 0; !next.tryLock(); waits = Backoff.pause(waits)) {
            access.checkMayWait(waits > Patience.MOST_WAITS, "A key is locked for long");
        }
        shard = next;
    }

    void lock() {
        lock(engine.index().shard(key.hash()));
    }

    void unlock() {
        shard.unlock();
    }

    /** The locked key's item, or 0. One that has expired is reclaimed. */
    long open() {
        print = Slot.printOfHash(key.hash());
        item = shard.table().find(print, key);
        if (item != 0 && hasExpired(Item.expiresAt(item))) {
            delete();
            expiry.countReclaimed();
        }
        return item;
    }

    boolean hasExpired(long expiresAt) {
        return expiresAt != Value.NO_EXPIRY && access.frozenNow() > expiresAt;
    }

    void markUsed() {
        recency.markUsed(item);
    }

    /** Keeps readers away from the item until {@link #endInPlace}. */
    void beginInPlace() {
        shard.toggleVersion(print);
    }

    void endInPlace() {
        shard.toggleVersion(print);
        markUsed();
        expiry.note(item);
    }

    /** If the key's chunk is of the class for this shape, {@linkplain #beginInPlace begins} to give it that shape. */
    @SuppressWarnings("ReferenceEquality")
    boolean tryBeginOverwrite(int length, long expiresAt, long etag) {
        if (item == 0 || engine.arena().spanOf(item).owner != classFor(length, expiresAt, etag)) {
            return false;
        }
        beginInPlace();
        if (slabs.tryReshape(item, length, expiresAt, etag)) {
            return true;
        }
        endInPlace();
        return false;
    }

    /** Starts a new item for the key, or returns 0. It must be committed or discarded before the key is unlocked. */
    @SuppressWarnings("ReferenceEquality")
    long tryDraft(int length, long expiresAt, long etag) {
        wanted = classFor(length, expiresAt, etag);
        if (item == 0) {
            hole = shard.isCrowded() && !mayCrowd ? 0 : shard.tryMakeHole(search, print);
            if (hole == 0) {
                outgrown = shard.table();
                return 0;
            }
        }
        long draft = engine.evicts() && (hasSweptEnough || !expiry.isDue())
                ? wanted.tryTakeOrEvict(tryUnlink, true)
                : wanted.tryTake();
        if (draft != 0) {
            mayCrowd = false;
            hasSweptEnough = false;
            Item.start(draft, key, length, expiresAt, etag);
        } else {
            hasItemInWanted = item != 0 && engine.arena().spanOf(item).owner == wanted;
        }
        return draft;
    }

    void commit(long draft) {
        Item.markLive(draft);
        if (item == 0) {
            shard.add(hole, print, draft);
        } else {
            shard.replace(shard.table().cellOf(print, item), print, draft);
            slabs.free(item);
            recency.markUsed(draft);
        }
        item = draft;
        expiry.note(draft);
    }

    void discard(long draft) {
        slabs.free(draft);
    }

    void delete() {
        shard.remove(shard.table().cellOf(print, item), print);
        slabs.free(item);
        item = 0;
    }

    /** Sees to what the last draft lacked. Takes and returns a count of tries, which starts at 0. */
    int makeRoom(int tries) {
        hasSweptEnough = tries >= MOST_SWEEPS;
        try {
            takeStep();
        } catch (WouldBlockException busy) {
            if (access.inBatch()) {
                throw busy;
            }
        }
        access.checkMayWait(tries > Patience.MOST_WAITS, "The cache has to make room first");
        return Backoff.pause(tries);
    }

    private void takeStep() {
        Table table = outgrown;
        outgrown = null;
        boolean hasHelped = table == null
                ? upkeep.makeRoom(wanted, hasItemInWanted, !hasSweptEnough)
                : upkeep.tryGrow(shard, table);
        if (hasHelped) {
            return;
        }
        if (table != null && !mayCrowd) {
            mayCrowd = true;
            return;
        }
        mayCrowd = false;
        long size = engine.arena().size();
        throw new StoreFullException("The cache is full: this write does not fit its " + size + " bytes", false);
    }

    private SlabClass classFor(int length, long expiresAt, long etag) {
        long size = Item.size(key.length(), length, expiresAt, etag);
        if (size > slabs.largestItem()) {
            throw new StoreFullException(
                    "The cache can't hold an item of " + size + " bytes: the most is " + slabs.largestItem(), false);
        }
        return slabs.classFor((int) size);
    }

    /** The key's own item is spared, since its successor may be made from it. */
    private boolean tryUnlink(long chunk) {
        return chunk != item && victim.tryUnlink(chunk, wanted.chunkSize, shard);
    }
}
