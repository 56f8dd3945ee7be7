package dev.pyrope.internal.session;

import dev.pyrope.ObjectType;
import dev.pyrope.Slice;
import dev.pyrope.StorageException;
import dev.pyrope.StoreFullException;
import dev.pyrope.WouldBlockException;
import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.disk.Reach;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.HeapValues;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.type.Typed;
import dev.pyrope.internal.write.Engine;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the loaded key's object. A large one that is only there in serialized form is first put on the heap, in a new
 * record, so that the next read is quick.
 *
 * <p>That takes the key's exclusive lock. A transaction that only reads the key keeps the object to itself instead, and
 * has the key loaded when it ends.
 */
final class ObjectReads {
    /** A key that a transaction has read in serialized form. */
    record Borrowed(Contents contents, Slice key, Object object) {}

    /** A transaction keeps objects that take this part of the budget, or else only the last. */
    private static final int BORROWED_PART = 8;

    private final Engine engine;
    private final Access access;
    private final Locks locks;
    private final Chain chain;
    private final Key key;
    private final Reads reads;
    private final ObjectWrites writes;
    private final ObjectRoom room;
    private final Fetches fetches;

    /** By log address, at which nothing changes while the transaction has its lock. */
    private final Map<Long, Borrowed> borrowed = new HashMap<>();

    private long borrowedBytes;

    ObjectReads(
            Engine engine,
            Access access,
            Locks locks,
            Chain chain,
            Key key,
            Reads reads,
            ObjectWrites writes,
            ObjectRoom room,
            Fetches fetches) {
        this.engine = engine;
        this.access = access;
        this.locks = locks;
        this.chain = chain;
        this.key = key;
        this.reads = reads;
        this.writes = writes;
        this.room = room;
        this.fetches = fetches;
    }

    <T> boolean read(Contents contents, ObjectType<T> type, Consumer<? super T> reader) {
        boolean mayLoad = locks.mayWrite(key.hash());
        while (true) {
            long record = reads.lockAndFind(false);
            boolean loads;
            try {
                if (record == 0 || !Header.isLive(LogRecord.header(record))) {
                    return false;
                }
                long header = LogRecord.header(record);
                if (reads.hasExpired(LogRecord.expiresAt(record, header))) {
                    break;
                }
                engine.types().checkHolds(header, type);
                loads = mayLoad && !Typed.isAtHand(record) && room.canHold(LogRecord.valueFootprint(record, header));
                writes.checkMayTakeLong(loads && LogRecord.valueFootprint(record, header) > ObjectWrites.QUICK_BYTES);
                T object = loads ? null : tryGet(contents, type, record);
                if (object != null) {
                    chain.countUse();
                    reader.accept(object);
                    return true;
                }
            } finally {
                locks.unlockAfterReading();
            }
            if (loads) {
                mayLoad = false;
                load(contents);
            } else {
                fetches.fetchMissing(Reach.DEVICE);
            }
        }
        return reads.reclaim(contents);
    }

    /** Called as an outermost transaction ends, outside any operation. */
    void loadBorrowed() {
        if (borrowed.isEmpty()) {
            return;
        }
        List<Borrowed> keys = List.copyOf(borrowed.values());
        forgetBorrowed();
        for (Borrowed read : keys) {
            access.beginOperation();
            try {
                if (read.contents.equals(engine.keyspaces().withId(read.contents.id()))) {
                    key.load(read.contents.id(), read.key.array(), 0, read.key.length());
                    load(read.contents);
                }
            } catch (WouldBlockException e) {
                // The transaction is done, and the next that reads the key can try again.
            } finally {
                access.endOperation();
            }
        }
    }

    void forgetBorrowed() {
        if (borrowedBytes != 0) {
            borrowed.clear();
            borrowedBytes = 0;
        }
    }

    /** Null if the value has to be fetched first. */
    @SuppressWarnings("unchecked") // the record's type has been checked
    private <T> @Nullable T tryGet(Contents contents, ObjectType<T> type, long record) {
        if (Typed.isAtHand(record)) {
            return chain.hasValue(record)
                    ? Typed.objectOf(record, type, engine.space().blobs())
                    : null;
        }
        Borrowed known = borrowed.get(chain.address());
        if (known != null) {
            return (T) known.object;
        }
        writes.checkMayTakeLong(true);
        if (!chain.hasValue(record)) {
            return null;
        }
        T object = Typed.objectOf(record, type, engine.space().blobs());
        long size = Math.max(1, type.size(object));
        if (!locks.mayWrite(key.hash()) && room.canHold(size)) {
            if (borrowedBytes + size > Math.min(engine.budget().limit(), HeapValues.HEAP_SHARE) / BORROWED_PART) {
                forgetBorrowed();
            }
            borrowedBytes += size;
            borrowed.put(chain.address(), new Borrowed(contents, Slice.of(key.toByteArray()), object));
        }
        return object;
    }

    private void load(Contents contents) {
        try {
            writes.withObject(contents, ObjectRoom.Purpose.READ, type -> {});
        } catch (StoreFullException | StorageException e) {
            // The object can still be read without being kept. If it can't, that read says why.
        }
    }
}
