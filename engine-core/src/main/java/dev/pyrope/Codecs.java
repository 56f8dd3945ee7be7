package dev.pyrope;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The built-in codecs. */
final class Codecs {
    static final Codec<String> STRING = Codec.of(Codecs::encodeString, Codecs::decodeString);

    static final Codec<byte[]> BYTES = Codec.of((byte[] bytes) -> bytes, bytes -> bytes);

    static final Codec<Integer> INT32 = Codec.of(
            (Integer number) -> allocate(Integer.BYTES).putInt(number).array(),
            bytes -> wrap(bytes, Integer.BYTES, "int32").getInt());

    static final Codec<Long> INT64 = Codec.of(
            (Long number) -> allocate(Long.BYTES).putLong(number).array(),
            bytes -> wrap(bytes, Long.BYTES, "int64").getLong());

    static final Codec<Double> FLOAT64 = Codec.of(
            (Double number) -> allocate(Double.BYTES)
                    .putLong(Double.doubleToLongBits(number))
                    .array(),
            bytes -> wrap(bytes, Double.BYTES, "float64").getDouble());

    /** What the JDK decodes malformed input as. */
    private static final char REPLACEMENT = 0xFFFD;

    private Codecs() {}

    /** {@link String#getBytes} alone would turn an unpaired surrogate into '?', making two keys one. */
    private static byte[] encodeString(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))) {
                if (Character.isBmpCodePoint(text.codePointAt(i))) {
                    throw new IllegalArgumentException(
                            "The string has an unpaired surrogate at index " + i + ", which UTF-8 cannot hold");
                }
                i++;
            }
        }
        return text.getBytes(UTF_8);
    }

    private static String decodeString(byte[] bytes) {
        String text = new String(bytes, UTF_8);
        if (text.indexOf(REPLACEMENT) >= 0) {
            int offset = Arrays.mismatch(bytes, text.getBytes(UTF_8));
            if (offset >= 0) {
                throw new IllegalArgumentException("The stored bytes are not UTF-8, at offset " + offset);
            }
        }
        return text;
    }

    private static ByteBuffer allocate(int length) {
        return ByteBuffer.allocate(length).order(LITTLE_ENDIAN);
    }

    private static ByteBuffer wrap(byte[] bytes, int length, String codec) {
        if (bytes.length != length) {
            throw new IllegalArgumentException(
                    "Codec." + codec + "() needs " + length + " bytes, but " + bytes.length + " are stored");
        }
        return ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    }
}
