package dev.pyrope.internal.log;

import dev.pyrope.internal.memory.RawMemory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The key of the present operation, copied so that no callback can change it halfway. Reusable, by one thread at a time.
 *
 * <p>It is kept as its first two words and its last two, which overlap in a key shorter than 32 bytes, and the words
 * between. So most keys are loaded, hashed and compared without a loop. A key shorter than a word is padded with zeros.
 */
public final class Key {
    /** Longer keys are kept in blobs. */
    private static final int LONGEST_INLINE = 1024;

    private static final int BYTES_OF_LARGE = 2 * Long.BYTES;
    private static final int WORD = Long.BYTES;
    private static final int END_BYTES = 2 * WORD;
    private static final int USUAL_WORDS = 16;
    private static final int MOST_WORDS_KEPT = (64 << 10) / WORD;

    /** 2^64 divided by the golden ratio, whose multiples lie far apart. */
    private static final long SPREAD = 0x9e3779b97f4a7c15L;

    private final KeyHasher hasher;
    private long first;
    private long second;
    private long[] middle = new long[USUAL_WORDS];
    private long penultimate;
    private long last;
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
        prepare(keyspace, length);
        if (length < WORD) {
            long word = 0;
            for (int at = 0; at < length; at++) {
                word |= (array[offset + at] & 0xffL) << (at * Byte.SIZE);
            }
            finish(word, 0, 0, 0);
            return;
        }
        for (int word = 0; word < middleWords(length); word++) {
            middle[word] = RawMemory.wordAt(array, offset + middleOffset(word));
        }
        finish(
                RawMemory.wordAt(array, offset),
                RawMemory.wordAt(array, offset + secondOffset(length)),
                RawMemory.wordAt(array, offset + penultimateOffset(length)),
                RawMemory.wordAt(array, offset + length - WORD));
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

    /** Writes the key. The rest of its last word, if it is shorter than one, is overwritten too. */
    public void writeTo(long address) {
        if (length > 0) {
            RawMemory.putLong(address, first);
        }
        if (length > WORD) {
            RawMemory.putLong(address + secondOffset(length), second);
            for (int word = 0; word < middleWords(length); word++) {
                RawMemory.putLong(address + middleOffset(word), middle[word]);
            }
            RawMemory.putLong(address + penultimateOffset(length), penultimate);
            RawMemory.putLong(address + length - WORD, last);
        }
    }

    public byte[] toByteArray() {
        ByteBuffer bytes = ByteBuffer.allocate(Math.max(length, WORD)).order(ByteOrder.LITTLE_ENDIAN);
        bytes.putLong(0, first);
        if (length > WORD) {
            bytes.putLong(secondOffset(length), second);
            for (int word = 0; word < middleWords(length); word++) {
                bytes.putLong(middleOffset(word), middle[word]);
            }
            bytes.putLong(penultimateOffset(length), penultimate).putLong(length - WORD, last);
        }
        return length < WORD ? Arrays.copyOf(bytes.array(), length) : bytes.array();
    }

    private boolean matchesLarge(long record) {
        long blob = LogRecord.keyBlob(record);
        return LogRecord.largeKeyHash(record) == bytesHash && Blobs.length(blob) == length && isAt(Blobs.data(blob));
    }

    /** Whether this key's bytes are at an address. It may read a whole word there. */
    public boolean isAt(long address) {
        if (length < WORD) {
            return first == shortKeyAt(address, length);
        }
        long difference = (first ^ RawMemory.getLong(address))
                | (second ^ RawMemory.getLong(address + secondOffset(length)))
                | (penultimate ^ RawMemory.getLong(address + penultimateOffset(length)))
                | (last ^ RawMemory.getLong(address + length - WORD));
        for (int word = 0; word < middleWords(length) && difference == 0; word++) {
            difference = middle[word] ^ RawMemory.getLong(address + middleOffset(word));
        }
        return difference == 0;
    }

    /** Loads a key from memory. It may read a whole word there. */
    public void load(int keyspace, long address, int length) {
        prepare(keyspace, length);
        if (length < WORD) {
            finish(shortKeyAt(address, length), 0, 0, 0);
            return;
        }
        for (int word = 0; word < middleWords(length); word++) {
            middle[word] = RawMemory.getLong(address + middleOffset(word));
        }
        finish(
                RawMemory.getLong(address),
                RawMemory.getLong(address + secondOffset(length)),
                RawMemory.getLong(address + penultimateOffset(length)),
                RawMemory.getLong(address + length - WORD));
    }

    private void prepare(int keyspace, int length) {
        this.keyspace = keyspace;
        this.length = length;
        int words = middleWords(length);
        if (words > middle.length || middle.length > MOST_WORDS_KEPT) {
            middle = new long[Math.max(USUAL_WORDS, words)];
        }
    }

    private void finish(long first, long second, long penultimate, long last) {
        this.first = first;
        this.second = second;
        this.penultimate = penultimate;
        this.last = last;
        long digest = middleWords(length) > 0 ? hasher.digest(middle, middleWords(length)) : 0;
        bytesHash = hasher.hash(first, second, digest, penultimate, last, length);
    }

    private static int secondOffset(int length) {
        return Math.min(WORD, length - WORD);
    }

    private static int middleOffset(int word) {
        return END_BYTES + word * WORD;
    }

    private static int penultimateOffset(int length) {
        return Math.max(0, length - END_BYTES);
    }

    /** Zero or less if the ends cover the whole key. */
    private static int middleWords(int length) {
        return ((length - 1) >> 3) - 3;
    }

    /** Reads a whole word, which lies within the page or the cache line after it. */
    private static long shortKeyAt(long address, int length) {
        return RawMemory.getLong(address) & ((1L << (length * Byte.SIZE)) - 1);
    }
}
