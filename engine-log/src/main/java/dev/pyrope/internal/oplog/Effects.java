package dev.pyrope.internal.oplog;

import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.RawMemory;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One entry being staged: the effects of one operation or one whole transaction. Reusable, by one thread at a time. A
 * large entry holds memory outside the heap until it is {@linkplain OperationLog#append appended} or {@link #reset}.
 *
 * <p>A {@code record} is the memory address of a {@link LogRecord} that stands still, with its blobs. A {@code keyspace}
 * is the number of a name, not the id in the record.
 */
public final class Effects {
    static final int LARGEST_BUFFER = 32 << 10;

    private static final int FIRST_BUFFER = 256;

    /** What precedes the buffer's bytes, in a large entry. */
    private @Nullable Spill spill;

    private byte[] buffer = new byte[FIRST_BUFFER];
    private int size;

    public Effects() {}

    /** Stages the record's key, whole value, expiry and ETag. */
    public void put(int keyspace, long record) {
        long header = LogRecord.header(record);
        int keyLength = Key.lengthIn(record, header);
        int valueLength = LogRecord.valueLength(record, header);
        int tag = begin(Encoding.PUT, keyspace);
        number(keyLength);
        number(valueLength);
        optionals(tag, record, header);
        key(record);
        bytes(LogRecord.valueAddress(record, header), valueLength);
    }

    /** Stages the record's key, length, expiry and ETag, and the bytes {@code [from, to)} of its value. */
    public void patch(int keyspace, long record, int from, int to) {
        long header = LogRecord.header(record);
        int keyLength = Key.lengthIn(record, header);
        int valueLength = LogRecord.valueLength(record, header);
        Objects.checkFromToIndex(from, to, valueLength);
        int tag = begin(Encoding.PATCH, keyspace);
        number(keyLength);
        number(valueLength);
        number(from);
        number(to - from);
        optionals(tag, record, header);
        key(record);
        bytes(LogRecord.valueAddress(record, header) + from, to - from);
    }

    /** Reads only the record's key. */
    public void delete(int keyspace, long record) {
        begin(Encoding.DELETE, keyspace);
        number(Key.lengthIn(record, LogRecord.header(record)));
        key(record);
    }

    /** Stages the key and expiry of an object's record, and the serialized object that lies at a memory address. */
    public void putObject(int keyspace, long record, String type, long value, int length) {
        beginObject(Encoding.OBJECT, keyspace, record, length);
        name(type);
        key(record);
        bytes(value, length);
    }

    /** Stages the key and expiry of an object's record, and what was done to the object. */
    public void operate(int keyspace, long record, byte[] operations, int length) {
        beginObject(Encoding.OPERATE, keyspace, record, length);
        key(record);
        bytes(operations, length);
    }

    /** Reads only the record's key. */
    public void move(int keyspace, long record, int newKeyspace, byte[] newKey) {
        begin(Encoding.MOVE, keyspace);
        number(Key.lengthIn(record, LogRecord.header(record)));
        number(newKey.length);
        number(newKeyspace);
        key(record);
        bytes(newKey, newKey.length);
    }

    public void clear(int keyspace) {
        begin(Encoding.CLEAR, keyspace);
    }

    public void swap(int one, int other) {
        begin(Encoding.SWAP, one);
        number(other);
    }

    public void define(int keyspace, String name) {
        begin(Encoding.DEFINE, keyspace);
        name(name);
    }

    public boolean isEmpty() {
        return size == 0 && spill == null;
    }

    /** The bytes staged so far. */
    public long length() {
        return size + (spill == null ? 0 : spill.size());
    }

    public void reset() {
        size = 0;
        if (spill != null) {
            spill.free();
            spill = null;
        }
    }

    /** A copy of the effects so far, for {@link #decode}. */
    public byte[] toByteArray() {
        if (spill == null) {
            return Arrays.copyOf(buffer, size);
        }
        if (spill.isIncomplete()) {
            throw new OutOfMemoryError("The system has no memory for " + spill.size() + " bytes of effects");
        }
        byte[] encoded = new byte[Math.toIntExact(spill.size() + size)];
        spill.copyTo(encoded);
        System.arraycopy(buffer, 0, encoded, encoded.length - size, size);
        return encoded;
    }

    /** Passes what {@link #toByteArray} returned to the sink. */
    public static void decode(byte[] encoded, EffectSink sink) throws IOException {
        new Decoder(new ArrayInput(encoded), sink).decode(encoded.length);
    }

    /** Whether {@link #buffer} holds only the last part. */
    boolean isSpilled() {
        return spill != null;
    }

    byte[] buffer() {
        return buffer;
    }

    int buffered() {
        return size;
    }

    /** Gives up the effects as a whole entry, which the caller then owns. */
    Spill handOver(long version) {
        Spill entry = spillBuffer();
        entry.addFirst(Encoding.prefix(entry.size(), version));
        spill = null;
        return entry;
    }

    /** Makes room for all of an effect's numbers, and returns the index of its tag. */
    private int begin(int kind, int keyspace) {
        reserve(Encoding.LONGEST_FIELDS);
        int tag = size++;
        buffer[tag] = (byte) kind;
        number(keyspace);
        return tag;
    }

    private void beginObject(int kind, int keyspace, long record, int length) {
        long header = LogRecord.header(record);
        int tag = begin(kind, keyspace);
        number(Key.lengthIn(record, header));
        number(length);
        optional(tag, Encoding.HAS_EXPIRY, LogRecord.givenExpiry(record, header));
    }

    private void name(String name) {
        number(name.length());
        for (int at = 0; at < name.length(); at++) {
            reserve(Encoding.LONGEST_NUMBER);
            number(name.charAt(at));
        }
    }

    private void key(long record) {
        long header = LogRecord.header(record);
        bytes(Key.addressIn(record, header), Key.lengthIn(record, header));
    }

    private void number(long number) {
        size = Encoding.putNumber(buffer, size, number);
    }

    private void optionals(int tag, long record, long header) {
        optional(tag, Encoding.HAS_EXPIRY, LogRecord.expiresAt(record, header));
        optional(tag, Encoding.HAS_ETAG, LogRecord.etag(record, header));
    }

    private void optional(int tag, int flag, long value) {
        if (value != LogRecord.ABSENT) {
            buffer[tag] = (byte) (buffer[tag] | flag);
            number(value);
        }
    }

    private void bytes(long address, int length) {
        if (length > LARGEST_BUFFER) {
            spillBuffer().add(address, length);
            return;
        }
        reserve(length);
        RawMemory.copyToArray(address, buffer, size, length);
        size += length;
    }

    private void bytes(byte[] array, int length) {
        if (length > LARGEST_BUFFER) {
            spillBuffer().add(array, length);
            return;
        }
        reserve(length);
        System.arraycopy(array, 0, buffer, size, length);
        size += length;
    }

    private void reserve(int length) {
        if (length > buffer.length - size) {
            makeRoom(length);
        }
    }

    private void makeRoom(int length) {
        if (size + length > LARGEST_BUFFER) {
            spillBuffer();
        }
        if (size + length > buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.min(LARGEST_BUFFER, 2 * (size + length)));
        }
    }

    private Spill spillBuffer() {
        if (spill == null) {
            spill = new Spill();
        }
        spill.add(buffer, size);
        size = 0;
        return spill;
    }
}
