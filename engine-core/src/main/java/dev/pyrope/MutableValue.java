package dev.pyrope;

/**
 * A value that a callback may change where it lies. A {@code try} method that returns false has changed nothing; a
 * {@link Modifier} then asks for a copy instead.
 */
public interface MutableValue extends Value {
    void putByte(int index, byte value);

    void putInt(int index, int value);

    void putLong(int index, long value);

    /** Copies {@code length} bytes of the array to {@code index}. */
    void putBytes(int index, byte[] source, int sourceOffset, int length);

    /** Copies the slice to {@code index}. */
    default void putBytes(int index, Slice source) {
        putBytes(index, source.array(), source.offset(), source.length());
    }

    /** Copies {@code length} bytes of a value, which may be this one, to {@code index}. */
    void putBytes(int index, Value source, int sourceIndex, int length);

    /** Changes the length if the record has room. Added bytes are zero. Shrinking always succeeds. */
    boolean tryResize(int length);

    /** Sets the expiry if the record has room. Changing or removing one always succeeds. */
    boolean trySetExpiresAt(long expiresAt);

    /** Sets the ETag if the record has room. Changing or removing one always succeeds. */
    boolean trySetEtag(long etag);
}
