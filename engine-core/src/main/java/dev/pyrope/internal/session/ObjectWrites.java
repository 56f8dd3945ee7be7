package dev.pyrope.internal.session;

import dev.pyrope.ByteSource;
import dev.pyrope.ObjectType;
import dev.pyrope.Updater;
import dev.pyrope.Value;
import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.session.ObjectRoom.Purpose;
import dev.pyrope.internal.type.ArraySink;
import dev.pyrope.internal.type.Typed;
import dev.pyrope.internal.type.Types;
import dev.pyrope.internal.write.Editor;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.ObjectEffect;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;

/** The writes to the loaded key as an object's. */
final class ObjectWrites {
    /** A batch serializes or deserializes no more than this, in a fraction of a millisecond. */
    static final int QUICK_BYTES = 128 << 10;

    private static final ObjectEffect EXPIRY_ALONE =
            (effects, keyspace, record, isLate) -> effects.operate(keyspace, record, new byte[0], 0);

    private final Engine engine;
    private final Types types;
    private final Access access;
    private final Locks locks;
    private final Chain chain;
    private final Room room;
    private final ObjectRoom objectRoom;
    private final Reads reads;
    private final Key key;
    private final Editor editor;
    private final Placements placements;
    private final ArraySink operations = new ArraySink();
    private final ObjectEffect byOperations = (effects, keyspace, record, isLate) ->
            effects.operate(keyspace, record, operations.array(), operations.length());

    ObjectWrites(
            Engine engine,
            Access access,
            Locks locks,
            Chain chain,
            Room room,
            ObjectRoom objectRoom,
            Reads reads,
            Key key,
            Editor editor) {
        this.engine = engine;
        this.access = access;
        this.locks = locks;
        this.chain = chain;
        this.room = room;
        this.objectRoom = objectRoom;
        this.reads = reads;
        this.key = key;
        this.editor = editor;
        types = engine.types();
        placements = new Placements(engine, room, key, editor);
    }

    <T> boolean update(Contents contents, ObjectType<T> type, Updater<T> updater, Purpose purpose) {
        objectRoom.admit(purpose, 1);
        for (int tries = 0; ; tries = objectRoom.make(tries)) {
            locks.lockForWriting(key.hash());
            try {
                if (editor.tryOpen(contents, false) && tryReady(contents, type, purpose)) {
                    return run(contents, type, updater, purpose);
                }
            } finally {
                locks.unlockAfterWriting();
            }
        }
    }

    /** See {@link Placements#whole} for the usual effect. */
    <T> void upsert(
            Contents contents, ObjectType<T> type, T object, long expiresAt, Purpose purpose, ObjectEffect effect) {
        types.checkKnown(type);
        long size = type.size(object);
        if (purpose == Purpose.GROW) {
            objectRoom.checkCanGrow(size);
            checkMayTakeLong(size > QUICK_BYTES);
        }
        objectRoom.admit(purpose, size);
        boolean needsRoom = purpose == Purpose.GROW || (!access.isTransacting() && objectRoom.canHold(size));
        for (int tries = 0; ; tries = objectRoom.make(tries)) {
            locks.lockForWriting(key.hash());
            try {
                if (editor.tryOpen(contents, false)
                        && (!needsRoom || objectRoom.has(size, size > ObjectType.PACKED_SIZE ? size : 0, purpose))) {
                    placements.put(type, object, expiresAt);
                    editor.commitObject(contents, effect, true);
                    room.noteWrite();
                    return;
                }
            } finally {
                locks.unlockAfterWriting();
            }
        }
    }

    ObjectEffect whole() {
        return placements.whole();
    }

    /** Runs an action once the key's object is ready for the purpose, and returns false if the key holds none. */
    boolean withObject(Contents contents, Purpose purpose, Consumer<ObjectType<?>> action) {
        objectRoom.admit(purpose, 1);
        for (int tries = 0; ; tries = objectRoom.make(tries)) {
            locks.lockForWriting(key.hash());
            try {
                if (!editor.tryOpen(contents, false)) {
                    continue;
                }
                if (!editor.isObject()) {
                    return false;
                }
                ObjectType<?> type = types.of(LogRecord.header(editor.record()));
                if ((purpose == Purpose.READ && Typed.isAtHand(editor.record())) || tryReady(contents, type, purpose)) {
                    action.accept(type);
                    return true;
                }
            } finally {
                locks.unlockAfterWriting();
            }
        }
    }

    /** As an action of {@link #withObject}. */
    <T> void changeExpiry(Contents contents, ObjectType<T> type, LongUnaryOperator change) {
        long old = givenExpiry();
        long given = change.applyAsLong(old);
        if (given == old) {
            return;
        }
        if (reads.hasExpired(given)) {
            placements.delete(contents, null);
        } else {
            store(type, object(type), given);
            editor.commitObject(contents, EXPIRY_ALONE, true);
        }
        room.noteWrite();
    }

    /** As an action of {@link #withObject}: changes the object as it was changed once before. */
    <T> void repeat(Contents contents, ObjectType<T> type, ByteSource recorded, long given) {
        T object = object(type);
        while (recorded.remaining() > 0) {
            type.operate(object, recorded);
        }
        store(type, object, given);
        editor.commitObject(contents, placements.whole(), true);
    }

    /** As an action of {@link #withObject}: deletes the key, and returns the object that it had. */
    <T> Typed<T> detach(Contents contents, ObjectType<T> type, ObjectEffect effect) {
        Typed<T> detached = new Typed<>(type, object(type), engine.space().blobs());
        placements.delete(contents, effect);
        room.noteWrite();
        return detached;
    }

    /**
     * Sees to it that the open key is absent, or has a small object, or one on the heap in a mutable record; and that
     * there is room. Returns false if something has to be fetched or made first.
     */
    private boolean tryReady(Contents contents, ObjectType<?> type, Purpose purpose) {
        if (!editor.isPresent()) {
            types.checkKnown(type);
            return purpose == Purpose.SHRINK || objectRoom.has(0, 0, purpose);
        }
        long record = editor.record();
        long header = LogRecord.header(record);
        types.checkHolds(header, type);
        long stub = LogRecord.stub(record, header);
        if (stub == 0 && Typed.isAtHand(record)) {
            return chain.hasValue(record)
                    && ((purpose == Purpose.SHRINK && editor.isMutable()) || objectRoom.has(0, 0, purpose));
        }
        int size = LogRecord.valueFootprint(record, header);
        if (purpose == Purpose.GROW) {
            objectRoom.checkCanGrow(size);
        }
        return stub != 0 ? tryReadyOnHeap(contents, size, purpose) : tryLoad(contents, type, size, purpose);
    }

    private boolean tryReadyOnHeap(Contents contents, int size, Purpose purpose) {
        boolean mayGrow = purpose != Purpose.SHRINK;
        boolean needsRoom = purpose == Purpose.GROW || ((mayGrow || !editor.isMutable()) && objectRoom.canHold(size));
        if (needsRoom && !objectRoom.has(0, mayGrow ? 1 : 0, purpose)) {
            return false;
        }
        if (!editor.isMutable()) {
            checkMayTakeLong(size > QUICK_BYTES && editor.isSlowToMove());
            placements.takeOver(contents);
        }
        return true;
    }

    /** A cold record's copy has been given room already, and passes that on to the object. */
    private boolean tryLoad(Contents contents, ObjectType<?> type, int size, Purpose purpose) {
        checkMayTakeLong(size > QUICK_BYTES && purpose != Purpose.READ);
        boolean isCold = editor.address() < engine.log().head();
        if ((objectRoom.canHold(size) && !objectRoom.has(isCold ? 0 : size, size, purpose))
                || !chain.hasValue(editor.record())) {
            return false;
        }
        placements.load(contents, type);
        return true;
    }

    private <T> boolean run(Contents contents, ObjectType<T> type, Updater<T> updater, Purpose purpose) {
        T object = editor.isPresent() ? object(type) : type.create();
        long version = editor.isPresent() ? type.watchedVersion(object) : 0;
        operations.lend(editor.isPresent() && (engine.journal().log() != null || access.isTransacting()));
        boolean hasReturned = false;
        try {
            updater.update(object, operations);
            hasReturned = true;
        } finally {
            operations.takeBack();
            if (!hasReturned) {
                operations.spoil(); // the last may be cut short
            }
            if (operations.isWritten()) {
                commit(contents, type, object, purpose, version);
            }
        }
        return operations.isWritten();
    }

    private <T> void commit(Contents contents, ObjectType<T> type, T object, Purpose purpose, long oldVersion) {
        boolean isChangedAlready = isOnHeap();
        try {
            boolean tripsWatches = oldVersion == 0 || oldVersion != type.watchedVersion(object);
            if (!type.isEmpty(object)) {
                if (!isOnHeap() && (purpose == Purpose.GROW || !editor.isPresent())) {
                    objectRoom.checkCanAdd(type.size(object));
                }
                store(type, object, editor.isPresent() ? givenExpiry() : Value.NO_EXPIRY);
                editor.commitObject(contents, operations.isWhole() ? byOperations : placements.whole(), tripsWatches);
            } else if (editor.isPresent()) {
                placements.delete(contents, null);
            }
            room.noteWrite();
        } catch (RuntimeException e) {
            if (isChangedAlready) {
                engine.journal().lose(e);
            }
            throw e;
        } finally {
            operations.trim();
        }
    }

    private <T> void store(ObjectType<T> type, T object, long given) {
        if (isOnHeap()) {
            placements.refresh(type, object, given);
        } else {
            placements.put(type, object, given);
        }
    }

    private <T> T object(ObjectType<T> type) {
        return Typed.objectOf(editor.record(), type, engine.space().blobs());
    }

    private boolean isOnHeap() {
        return editor.isPresent() && LogRecord.stub(editor.record(), LogRecord.header(editor.record())) != 0;
    }

    private long givenExpiry() {
        return LogRecord.givenExpiry(editor.record(), LogRecord.header(editor.record()));
    }

    /** A transaction can't start over, so it takes the time. */
    void checkMayTakeLong(boolean takesLong) {
        access.checkMayWait(takesLong && !access.isTransacting(), "A large object has to be loaded or serialized");
    }
}
