package dev.pyrope.net.tls;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One element of a DER encoding: a tag, a length, then the content. Damage gives an {@link IllegalArgumentException}. */
final class Der {
    /** In an element's second byte: the other bits count the bytes of the length, instead of being the length. */
    static final int LONG_FORM = 0x80;

    private static final int INTEGER = 0x02;

    private final byte[] bytes;
    private final int start;
    private final int contentStart;
    private final int end;

    private Der(byte[] bytes, int start, int limit) {
        require(limit - start >= 2);
        int first = bytes[start + 1] & 0xFF;
        int lengthBytes = Math.max(0, first - LONG_FORM);
        this.bytes = bytes;
        this.start = start;
        contentStart = start + 2 + lengthBytes;
        require(lengthBytes < Integer.BYTES && contentStart <= limit);
        end = contentStart + (lengthBytes == 0 ? first : new BigInteger(1, bytes, start + 2, lengthBytes).intValue());
        require(end <= limit);
    }

    static Der of(byte[] bytes) {
        return new Der(bytes, 0, bytes.length);
    }

    /** The elements of a sequence. */
    List<Der> parts() {
        List<Der> parts = new ArrayList<>();
        for (int next = contentStart; next < end; next = parts.get(parts.size() - 1).end) {
            parts.add(new Der(bytes, next, end));
        }
        return parts;
    }

    Der part(int index) {
        List<Der> parts = parts();
        require(index < parts.size());
        return parts.get(index);
    }

    boolean isInteger() {
        return bytes[start] == INTEGER;
    }

    byte[] content() {
        return Arrays.copyOfRange(bytes, contentStart, end);
    }

    /** With its tag and length. */
    byte[] whole() {
        return Arrays.copyOfRange(bytes, start, end);
    }

    private static void require(boolean isSound) {
        if (!isSound) {
            throw new IllegalArgumentException("damaged DER");
        }
    }
}
