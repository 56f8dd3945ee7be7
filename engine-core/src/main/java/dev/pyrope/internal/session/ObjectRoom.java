package dev.pyrope.internal.session;

import dev.pyrope.ObjectType;
import dev.pyrope.StoreFullException;
import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.log.HeapValues;
import dev.pyrope.internal.memory.Priority;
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
        FINISH
    }

    /** The rest of the Java heap is left to the program, and to the collector. */
    private static final long HEAP_SHARE = Runtime.getRuntime().maxMemory() / 2;

    /** An object leaves this part of the budget free, or it would be spilled as soon as it was loaded. */
    private static final int FREE_PART = 16;

    private final Access access;
    private final Room room;
    private final Admission admission;
    private final Spiller spiller;
    private final Engine engine;
    private final HeapValues heapValues;

    // What the last refusal lacked.
    private long bytesWanted;
    private long heapWanted;

    ObjectRoom(Engine engine, Spiller spiller, Access access, Room room, Admission admission) {
        this.engine = engine;
        this.spiller = spiller;
        this.access = access;
        this.room = room;
        this.admission = admission;
        heapValues = engine.space().blobs().heapValues();
    }

    /** Called within an operation, before it locks its key. */
    void admit(Purpose purpose) {
        bytesWanted = 0;
        heapWanted = 0;
        if (purpose == Purpose.GROW) {
            room.prepareWrite(1);
            admission.checkLimit();
        } else if (purpose != Purpose.READ) {
            admission.admitDelete();
        }
    }

    /** Whether an object of this size can stay in memory while it is used. */
    boolean canHold(long size) {
        return size <= ObjectType.PACKED_SIZE || (size < HEAP_SHARE && size < ObjectType.MAX_SIZE && fitsBudget(size));
    }

    void checkCanHold(long size) {
        if (!canHold(size)) {
            String limit = size >= ObjectType.MAX_SIZE
                    ? "the most that one can have"
                    : size >= HEAP_SHARE
                            ? "half of the Java heap"
                            : "what the memory budget of " + engine.budget().limit() + " bytes can hold";
            throw new StoreFullException(
                    "The store is full: an object of " + size + " bytes is beyond " + limit, false);
        }
    }

    /** Throws unless an object that is made already can be added without a wait, or its room will soon be found. */
    void checkCanAdd(long size) {
        checkCanHold(size);
        long excess = size - engine.budget().available(Priority.PROMISED);
        if (excess > 0 && !engine.log().spills() && excess > engine.recordBytes() - engine.liveBytes()) {
            throw room.full(size);
        }
    }

    /** Whether so many bytes are free in the budget, and so many on the heap. If not, {@link #make} is next. */
    boolean has(long bytes, long heap, Purpose purpose) {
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
        if (!engine.log().spills()) {
            throw new StoreFullException(
                    "The store is full: its objects take " + heapValues.bytes()
                            + " bytes, which is half of the Java heap",
                    false);
        }
        access.checkMayWait(!access.isTransacting(), "The store has to make room first");
        long most = Math.max(0, HEAP_SHARE - HEAP_SHARE / FREE_PART - heap);
        access.outsideEpoch(() -> spiller.spillUntil(() -> heapValues.bytes() <= most));
        return tries + 1;
    }

    private boolean fitsBudget(long size) {
        return engine.log().spills()
                ? spiller.couldFit(size + engine.budget().limit() / FREE_PART)
                : size < engine.budget().limit();
    }
}
