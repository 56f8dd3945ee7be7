package dev.pyrope.internal.type;

import dev.pyrope.ObjectType;
import dev.pyrope.internal.log.Blobs;
import dev.pyrope.internal.log.HeapValue;
import dev.pyrope.internal.log.LogRecord;

/** An object with its type, as a record's value. */
public record Typed<T>(ObjectType<T> type, T object, Blobs blobs) implements HeapValue {
    /** Deserializes what lies at a memory address. */
    public static <T> T read(ObjectType<T> type, long address, int length) {
        MemorySource source = new MemorySource(address, length);
        try {
            return type.deserialize(source);
        } finally {
            source.takeBack();
        }
    }

    /** Whether a record's object is either on the heap or small, so that it is quickly had. */
    public static boolean isAtHand(long record) {
        return LogRecord.valueLength(record, LogRecord.header(record))
                <= ObjectType.PACKED_SIZE; // a stub's is negative
    }

    /** The object of a locked record that is known to be of this type: the one on the heap, or else a new one. */
    @SuppressWarnings("unchecked")
    public static <T> T objectOf(long record, ObjectType<T> type, Blobs blobs) {
        long header = LogRecord.header(record);
        long stub = LogRecord.stub(record, header);
        return stub != 0
                ? ((Typed<T>) blobs.heapValues().get(stub)).object
                : read(type, LogRecord.valueAddress(record, header), LogRecord.valueLength(record, header));
    }

    /** An equal object that shares nothing with this one. */
    public T copyOfObject() {
        long image = serialize();
        try {
            return read(type, Blobs.data(image), Blobs.length(image));
        } finally {
            blobs.release(image);
        }
    }

    @Override
    public long serialize() {
        try (BlobSink sink = new BlobSink(blobs, type.size(object))) {
            type.serialize(object, sink);
            return sink.takeBlob();
        }
    }
}
