package dev.pyrope.internal.log;

import dev.pyrope.internal.memory.RawMemory;

/**
 * The key of the present operation, copied into whole words. So it is hashed and compared a word at a time, and no
 * callback can change it halfway. Reusable, by one thread at a time.
 */
public final class Key {
    /** Longer keys are kept in blobs. */
    private static final int LONGEST_INLINE = 1024;

    private static final int BYTES_OF_LARGE = 2 * Long.BYTES;
    private static final int USUAL_WORDS = 32;
    private static final int MOST_WORDS_KEPT = (64 << 10) / Long.BYTES + 2;

    /** 2^64 divided by the golden ratio, whose multiples lie far apart. */
    private static final long SPREAD = 0x9e3779b97f4a7c15L;

    private final KeyHasher hasher;
    private long[] words = new long[USUAL_WORDS];
    private int length;
    private int keyspace;
    private long bytesHash;

    public Key(KeyHasher hasher) {
        this.hasher = hasher;
    }

    /** The hash of a key in a keyspace, given the hash of its bytes. */
    public static long hash(long bytesHash, int keyspace) {
        return bytesHash + keyspace * SPREAD;
    }

    public long hash() {
        return hash(bytesHash, keyspace);
    }

    public long bytesHash() {
        return bytesHash;
    }

    public int keyspace() {
        return keyspace;
    }

    public int length() {
        return length;
    }

    /** Whether records keep this key in a blob, which may be compared only under the bucket's lock. */
    public boolean isLarge() {
        return length > LONGEST_INLINE;
    }

    public void load(int keyspace, byte[] array, int offset, int length) {
        long[] target = prepare(keyspace, length);
        int whole = length >>> 3;
        for (int word = 0; word < whole; word++) {
            target[word] = RawMemory.wordAt(array, offset + word * Long.BYTES);
        }
        finish(whole, lastBytes(array, offset, length));
    }

    /** Loads the key of a record that can't change meanwhile. */
    public void load(long record) {
        long header = LogRecord.header(record);
        load(LogRecord.keyspace(record), addressIn(record, header), lengthIn(record, header));
    }

    /**
     * The hash of a record's key. It follows no blob, so it is safe, though perhaps wrong, on a record that is changing.
     * What this object held before is lost.
     */
    public long hashOf(long record) {
        long header = LogRecord.header(record);
        if (Header.hasKeyBlob(header)) {
            return hash(LogRecord.largeKeyHash(record), LogRecord.keyspace(record));
        }
        load(LogRecord.keyspace(record), record + LogRecord.KEY, Header.keyBytes(header));
        return hash();
    }

    /** Whether the record is one of this key. */
    public boolean matches(long record) {
        if (Header.keyForm(LogRecord.header(record)) != form() || LogRecord.keyspace(record) != keyspace) {
            return false;
        }
        return isLarge() ? matchesLarge(record) : isAt(record + LogRecord.KEY);
    }

    public static long addressIn(long record, long header) {
        return Header.hasKeyBlob(header) ? Blobs.data(LogRecord.keyBlob(record)) : record + LogRecord.KEY;
    }

    public static int lengthIn(long record, long header) {
        return Header.hasKeyBlob(header) ? Blobs.length(LogRecord.keyBlob(record)) : Header.keyBytes(header);
    }

    /** The key's part of a {@link Header}. */
    long form() {
        return isLarge() ? Header.KEY_BLOB | BYTES_OF_LARGE : length;
    }

    /** Writes the key, and zeros up to the next multiple of 8. */
    void writeTo(long address) {
        for (int word = 0; word * Long.BYTES < length; word++) {
            RawMemory.putLong(address + (long) word * Long.BYTES, words[word]);
        }
    }

    private boolean matchesLarge(long record) {
        long blob = LogRecord.keyBlob(record);
        return LogRecord.largeKeyHash(record) == bytesHash && Blobs.length(blob) == length && isAt(Blobs.data(blob));
    }

    private boolean isAt(long address) {
        long[] own = words;
        int whole = length >>> 3;
        for (int word = 0; word < whole; word++) {
            if (own[word] != RawMemory.getLong(address + (long) word * Long.BYTES)) {
                return false;
            }
        }
        return own[whole] == lastBytes(address, length);
    }

    private void load(int keyspace, long address, int length) {
        long[] target = prepare(keyspace, length);
        int whole = length >>> 3;
        for (int word = 0; word < whole; word++) {
            target[word] = RawMemory.getLong(address + (long) word * Long.BYTES);
        }
        finish(whole, lastBytes(address, length));
    }

    private long[] prepare(int keyspace, int length) {
        int needed = (length >>> 3) + 2;
        if (needed > words.length || words.length > MOST_WORDS_KEPT) {
            words = new long[Math.max(USUAL_WORDS, needed)];
        }
        this.keyspace = keyspace;
        this.length = length;
        return words;
    }

    private void finish(int whole, long lastBytes) {
        words[whole] = lastBytes;
        words[whole + 1] = 0;
        bytesHash = hasher.hash(words, length);
    }

    /** The bytes after the last whole word. Slots and blobs end on a multiple of 8, so the word may be read whole. */
    private static long lastBytes(long address, int length) {
        int rest = length & 7;
        return rest == 0 ? 0 : RawMemory.getLong(address + length - rest) & ((1L << (rest * Byte.SIZE)) - 1);
    }

    private static long lastBytes(byte[] array, int offset, int length) {
        int rest = length & 7;
        if (rest == 0) {
            return 0;
        }
        if (length > Long.BYTES) {
            return RawMemory.wordAt(array, offset + length - Long.BYTES) >>> (Long.SIZE - rest * Byte.SIZE);
        }
        long bytes = 0;
        for (int at = 0; at < rest; at++) {
            bytes |= (array[offset + at] & 0xffL) << (at * Byte.SIZE);
        }
        return bytes;
    }
}
