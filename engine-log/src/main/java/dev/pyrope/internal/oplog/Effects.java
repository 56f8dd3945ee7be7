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
        bytes(Key.addressIn(record, header), keyLength);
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
        bytes(Key.addressIn(record, header), keyLength);
        bytes(LogRecord.valueAddress(record, header) + from, to - from);
    }

    /** Reads only the record's key. */
    public void delete(int keyspace, long record) {
        long header = LogRecord.header(record);
        int keyLength = Key.lengthIn(record, header);
        begin(Encoding.DELETE, keyspace);
        number(keyLength);
        bytes(Key.addressIn(record, header), keyLength);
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
        number(name.length());
        for (int at = 0; at < name.length(); at++) {
            reserve(Encoding.LONGEST_NUMBER);
            number(name.charAt(at));
        }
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
