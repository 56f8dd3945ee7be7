package dev.pyrope;

import java.util.Objects;
import java.util.function.Function;

/**
 * Turns a map's keys or values into bytes and back. Equal objects must give equal bytes. Must be thread-safe.
 *
 * <p>The built-in codecs' formats never change. Each throws {@link IllegalArgumentException} when asked to decode bytes
 * that it could not have made.
 *
 * @param <T> the type of the objects
 */
public interface Codec<T> {
    /** The object's bytes. The store neither changes nor keeps the array. */
    byte[] encode(T object);

    /** Decodes what {@link #encode} made. The array is the codec's to keep. */
    T decode(byte[] bytes);

    /** UTF-8. A string with an unpaired surrogate has no UTF-8 form, and gets an {@link IllegalArgumentException}. */
    static Codec<String> string() {
        return Codecs.STRING;
    }

    /** The bytes as they are. */
    static Codec<byte[]> bytes() {
        return Codecs.BYTES;
    }

    /** Four bytes, little-endian, as {@link Value#getInt} reads them. */
    static Codec<Integer> int32() {
        return Codecs.INT32;
    }

    /** Eight bytes, little-endian, as {@link Value#getLong} reads them. */
    static Codec<Long> int64() {
        return Codecs.INT64;
    }

    /** The eight bytes of {@link Double#doubleToLongBits}, little-endian, so equality is that of {@link Double#equals}. */
    static Codec<Double> float64() {
        return Codecs.FLOAT64;
    }

    /** A codec made of two functions. */
    static <T> Codec<T> of(Function<? super T, byte[]> encoder, Function<byte[], ? extends T> decoder) {
        Objects.requireNonNull(encoder, "encoder");
        Objects.requireNonNull(decoder, "decoder");
        return new Codec<>() {
            @Override
            public byte[] encode(T object) {
                return encoder.apply(object);
            }

            @Override
            public T decode(byte[] bytes) {
                return decoder.apply(bytes);
            }
        };
    }
}
