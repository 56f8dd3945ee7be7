package dev.pyrope;

/**
 * Turns a map's keys or values into bytes and back. Equal objects must give equal bytes. Must be thread-safe.
 *
 * @param <T> the type of the objects
 */
public interface Codec<T> {
    byte[] encode(T object);

    /** Decodes what {@link #encode} made. The array is the codec's to keep. */
    T decode(byte[] bytes);
}
