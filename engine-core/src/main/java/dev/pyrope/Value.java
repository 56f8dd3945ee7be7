package dev.pyrope;

import org.jspecify.annotations.Nullable;

/**
 * A stored value, as a callback sees it. The view works only on the callback's thread and only until the callback
 * returns; otherwise its methods throw {@link IllegalStateException}, or, in a later callback of the same session, show
 * that one's value. An index outside the value throws
 * {@link IndexOutOfBoundsException}. Numbers are little-endian.
 */
public interface Value {
    /** The expiry of a value that has none. */
    long NO_EXPIRY = 0;

    /** The ETag of a value that has none. */
    long NO_ETAG = 0;

    /** The length of the longest key or value: 512 MiB. */
    int MAX_LENGTH = 512 << 20;

    int length();

    /** The last millisecond since 1970 in which the key exists, or {@link #NO_EXPIRY}. */
    long expiresAt();

    /** A number that the application keeps beside the value, or {@link #NO_ETAG}. */
    long etag();

    /**
     * The type of the object that the key holds, or null if it holds bytes. For an object, {@link #length} and all that
     * reads bytes throw {@link WrongTypeException}.
     */
    default @Nullable ObjectType<?> type() {
        return null;
    }

    /** About how much memory the bytes or the object take. */
    default long footprint() {
        return length();
    }

    byte getByte(int index);

    int getInt(int index);

    long getLong(int index);

    /** Copies {@code length} bytes, starting at {@code index}, into the array. */
    void getBytes(int index, byte[] target, int targetOffset, int length);

    /** A copy of the whole value. */
    default byte[] toByteArray() {
        byte[] bytes = new byte[length()];
        getBytes(0, bytes, 0, bytes.length);
        return bytes;
    }
}
