package dev.pyrope.internal.session;

import dev.pyrope.ObjectType;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Blobs;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.memory.RawMemory;
import dev.pyrope.internal.oplog.Effects;
import dev.pyrope.internal.type.ArraySink;
import dev.pyrope.internal.type.Typed;
import dev.pyrope.internal.type.Types;
import dev.pyrope.internal.write.Editor;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.ObjectEffect;
import org.jspecify.annotations.Nullable;

/**
 * Gives an object a record, in the {@link Editor} that has its key open: a small one serialized, a large one on the heap.
 * The caller has {@linkplain ObjectRoom seen to room}, so only the system can refuse it.
 */
final class Placements {
    /** A packed object that has outgrown its record gets this part of its length again. */
    private static final int SPARE_DIVISOR = 8;

    private final Types types;
    private final Blobs blobs;
    private final Room room;
    private final Key key;
    private final Editor editor;
    private final ArraySink packed = new ArraySink();
    private final ObjectEffect whole = this::stageWhole;

    Placements(Engine engine, Room room, Key key, Editor editor) {
        this.room = room;
        this.key = key;
        this.editor = editor;
        types = engine.types();
        blobs = engine.space().blobs();
    }

    /** Records an object by its serialized form. */
    ObjectEffect whole() {
        return whole;
    }

    /** Makes an object the key's value, in place of whatever that was. {@link Editor#commitObject} must follow. */
    <T> void put(ObjectType<T> type, T object, long given) {
        long end = type.lastsUntil(object);
        long expiresAt = LogRecord.expiryFor(given, end);
        long etag = LogRecord.etagFor(given, end);
        if (type.size(object) > ObjectType.PACKED_SIZE) {
            draftOnHeap(type, object, expiresAt, etag);
            editor.publishDraft();
        } else {
            try {
                pack(type, object);
                placePacked(type, expiresAt, etag);
            } finally {
                packed.trim();
            }
        }
    }

    /** Like {@link #put}, for the object that a mutable record has on the heap already. */
    <T> void refresh(ObjectType<T> type, T object, long given) {
        long record = editor.record();
        long header = LogRecord.header(record);
        long stub = LogRecord.stub(record, header);
        long end = type.lastsUntil(object);
        blobs.heapValues().resize(stub, type.size(object));
        LogRecord.reshape(
                record, header, Blobs.length(stub), LogRecord.expiryFor(given, end), LogRecord.etagFor(given, end));
    }

    /** Replaces a serialized object with the same on the heap, which is no change to the key. */
    <T> void load(Contents contents, ObjectType<T> type) {
        long record = editor.record();
        long header = LogRecord.header(record);
        T object = Typed.objectOf(record, type, blobs);
        draftOnHeap(type, object, LogRecord.expiresAt(record, header), LogRecord.etag(record, header));
        editor.commitMove(contents);
    }

    void delete(Contents contents, @Nullable ObjectEffect effect) {
        require(editor.tryDeleteAnyway(contents, effect));
    }

    /** Gives a read-only record's object, which is on the heap, a mutable record. */
    void takeOver(Contents contents) {
        require(editor.tryMove(contents, Priority.OVERDRAFT));
    }

    private <T> void draftOnHeap(ObjectType<T> type, T object, long expiresAt, long etag) {
        Typed<T> value = new Typed<>(type, object, blobs);
        long size = type.size(object);
        int number = types.numberOf(type);
        long draft = editor.tryDraftStub(expiresAt, etag, Priority.OVERDRAFT);
        require(draft != 0);
        LogRecord.setType(draft, number);
        blobs.heapValues().put(LogRecord.stub(draft, LogRecord.header(draft)), value, size);
    }

    private <T> void pack(ObjectType<T> type, T object) {
        packed.lend(true);
        try {
            type.serialize(object, packed);
        } finally {
            packed.takeBack();
        }
        if (!packed.isWhole()) {
            throw new OutOfMemoryError("The Java heap has no room to serialize an object");
        }
    }

    private void placePacked(ObjectType<?> type, long expiresAt, long etag) {
        int number = types.numberOf(type);
        int length = packed.length();
        long record = editor.record();
        boolean isReusable = editor.isMutable() && LogRecord.stub(record, LogRecord.header(record)) == 0;
        int spare = isReusable ? LogRecord.spareFor(record, LogRecord.header(record), length, expiresAt, etag) : -1;
        int extra = isReusable && spare < 0 ? length / SPARE_DIVISOR : 0;
        long draft = Upserts.suits(spare, length) ? 0 : room.tryDraft(editor, key, length, expiresAt, etag, extra);
        if (draft == 0 && spare >= 0) {
            LogRecord.reshape(record, LogRecord.header(record), length, expiresAt, etag);
            fill(record, number);
            return;
        }
        if (draft == 0) {
            draft = editor.tryDraft(length, expiresAt, etag, 0, Priority.OVERDRAFT);
            require(draft != 0);
        }
        fill(draft, number);
        editor.publishDraft();
    }

    private void fill(long record, int type) {
        LogRecord.setType(record, type);
        RawMemory.copyFromArray(
                packed.array(), 0, LogRecord.valueAddress(record, LogRecord.header(record)), packed.length());
    }

    @SuppressWarnings("UnusedVariable") // it is the same for a checkpoint
    private void stageWhole(Effects effects, int keyspace, long record, boolean isLate) {
        long header = LogRecord.header(record);
        String type = types.of(header).name();
        long stub = LogRecord.stub(record, header);
        if (stub == 0) {
            effects.putObject(
                    keyspace,
                    record,
                    type,
                    LogRecord.valueAddress(record, header),
                    LogRecord.valueLength(record, header));
            return;
        }
        long image = blobs.heapValues().get(stub).serialize();
        try {
            effects.putObject(keyspace, record, type, Blobs.data(image), Blobs.length(image));
        } finally {
            blobs.release(image);
        }
    }

    private void require(boolean hasMemory) {
        if (!hasMemory) {
            throw room.full(0);
        }
    }
}
