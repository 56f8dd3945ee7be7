package dev.pyrope.internal.session;

import dev.pyrope.ObjectType;
import dev.pyrope.StoreFullException;
import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.log.HeapValues;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.reclaim.Maintenance;
import dev.pyrope.internal.spill.Spiller;
import dev.pyrope.internal.write.Engine;

/**
 * Sees to room for one session's objects. A callback runs only once, and what it will add is not known before. So a
 * change needs the budget not to be spent as it starts, and is then charged for whatever it took.
 */
final class ObjectRoom {
    /** What an operation is about. */
    enum Purpose {
        /** It changes nothing, but may give the object a new record. */
        READ,
        /** It is refused if the store is full, or the object as large as it can be. */
        GROW,
        /** It needs room only for a new record. */
        SHRINK,
        /** A change that has begun, or that recovery repeats. It makes room, but no size of object stops it. */
        FINISH;

        /** For a change of expiry or of name, after which a packed object may need a larger record. */
        static Purpose toRewrite(long footprint) {
            return footprint > ObjectType.PACKED_SIZE ? SHRINK : FINISH;
        }
    }

    private static final long HEAP_SHARE = HeapValues.HEAP_SHARE;

    /** An object leaves this part of the budget free, or it would be spilled as soon as it was loaded. */
    private static final int FREE_PART = 16;

    private final Access access;
    private final Room room;
    private final Admission admission;
    private final Locks locks;
    private final Spiller spiller;
    private final Maintenance maintenance;
    private final Engine engine;
    private final HeapValues heapValues;

    // What the last refusal lacked.
    private long bytesWanted;
    private long heapWanted;

    ObjectRoom(Engine engine, Services services, Access access, Locks locks, Room room, Admission admission) {
        this.engine = engine;
        spiller = services.spiller();
        maintenance = services.maintenance();
        this.locks = locks;
        this.access = access;
        this.room = room;
        this.admission = admission;
        heapValues = engine.space().blobs().heapValues();
    }

    /** Called within an operation, before it locks a key that it will add at least so many bytes to. */
    void admit(Purpose purpose, long bytes) {
        bytesWanted = 0;
        heapWanted = 0;
        if (purpose == Purpose.GROW) {
            room.prepareWrite(bytes);
            admission.checkLimit();
        } else if (purpose != Purpose.READ) {
            admission.admitDelete();
        }
    }

    /** Whether an object of this size can stay in memory while it is used. */
    boolean canHold(long size) {
        return size <= ObjectType.PACKED_SIZE || (size < HEAP_SHARE && fitsBudget(size));
    }

    /** Growth stops well short of what can be held, since that shrinks as the index and the read cache grow. */
    void checkCanGrow(long size) {
        long budget = engine.budget().limit();
        String limit;
        if (size >= ObjectType.MAX_SIZE) {
            limit = "the most that one can have";
        } else if (size >= HEAP_SHARE / 8 * 7) {
            limit = "what half of the Java heap can hold";
        } else if (engine.log().spills() ? size >= budget / 3 * 2 || !canHold(size) : size >= budget) {
            limit = "what the memory budget of " + budget + " bytes can hold";
        } else {
            return;
        }
        throw new StoreFullException("The store is full: an object of " + size + " bytes is beyond " + limit, false);
    }

    /** Throws unless an object that is made already can be added without a wait, or its room will soon be found. */
    void checkCanAdd(long size) {
        checkCanGrow(size);
        long excess = size - engine.budget().available(Priority.PROMISED);
        if (excess > 0 && !engine.log().spills() && excess > engine.recordBytes() - engine.liveBytes()) {
            throw room.full(size);
        }
    }

    /** Whether so many bytes are free in the budget, and so many on the heap. If not, {@link #make} is next. */
    boolean has(long bytes, long heap, Purpose purpose) {
        if (purpose == Purpose.SHRINK && admission.isUnderWay() && !engine.log().spills()) {
            return true; // the transaction could neither make room nor be refused
        }
        Priority priority = purpose == Purpose.GROW ? room.priority() : Priority.PROMISED;
        boolean lacksHeap = heap > 0
                && heapValues.bytes() + heap > HEAP_SHARE
                && (engine.log().spills() || !admission.isUnderWay());
        bytesWanted = bytes;
        heapWanted = lacksHeap ? heap : 0;
        return !lacksHeap && engine.budget().available(priority) >= bytes;
    }

    /** As {@link Room#makeFor}, for what {@link #has} lacked. */
    int make(int tries) {
        long heap = heapWanted;
        heapWanted = 0;
        if (heap == 0) {
            return room.makeFor(bytesWanted + engine.log().pageSize(), tries);
        }
        access.checkMayWait(!access.isTransacting(), "The store has to make room first");
        if (engine.log().spills()) {
            access.outsideEpoch(
                    () -> spiller.spillUntil(() -> heapValues.excess() + heap <= 0 || heapValues.bytes() == 0));
            return tries + 1;
        }
        if (!locks.holdsSet()) { // compaction could need the set's locks
            access.outsideEpoch(maintenance::makeHeapRoom);
        }
        if (heapValues.bytes() + heap > HEAP_SHARE) {
            throw new StoreFullException(
                    "The store is full: its objects take " + heapValues.bytes()
                            + " bytes, and may have only half of the Java heap",
                    false);
        }
        return tries + 1;
    }

    private boolean fitsBudget(long size) {
        return engine.log().spills()
                ? spiller.couldFit(size + engine.budget().limit() / FREE_PART)
                : size < engine.budget().limit();
    }
}
