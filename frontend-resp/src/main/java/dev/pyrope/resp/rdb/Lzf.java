package dev.pyrope.resp.rdb;

import static dev.pyrope.resp.rdb.RdbException.check;

import dev.pyrope.Slice;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The compression of strings: a series of literals, and of copies from earlier in the output.
 *
 * <pre>
 * 000LLLLL byte...            L + 1 literal bytes
 * LLLDDDDD DDDDDDDD           L + 2 bytes from D + 1 back, where L is 1 to 6
 * 111DDDDD LLLLLLLL DDDDDDDD  L + 9 bytes from D + 1 back
 * </pre>
 */
final class Lzf {
    private static final int MAX_LITERALS = 32;
    private static final int MIN_COPY = 3;
    private static final int LONG_COPY = 9;
    private static final int MAX_COPY = LONG_COPY + 255;
    private static final int MAX_DISTANCE = 1 << 13;
    private static final int HASH_BITS = 12;

    /** Where three bytes with each hash were last seen. Each place is checked, so those of earlier strings do no harm. */
    private final int[] seenAt = new int[1 << HASH_BITS];

    /** Appends the compressed form, which may be longer than the string. */
    void compress(Slice string, RdbOutput output) {
        byte[] bytes = string.array();
        int end = string.offset() + string.length();
        int literals = string.offset();
        int at = literals;
        while (at <= end - MIN_COPY) {
            int triple = (bytes[at] & 0xff) << 16 | (bytes[at + 1] & 0xff) << 8 | (bytes[at + 2] & 0xff);
            int slot = (triple * 0x9e3779b1) >>> (Integer.SIZE - HASH_BITS);
            int earlier = seenAt[slot];
            seenAt[slot] = at;
            boolean inReach = earlier >= string.offset() && earlier < at && at - earlier <= MAX_DISTANCE;
            int length = inReach ? commonLength(bytes, earlier, at, Math.min(MAX_COPY, end - at)) : 0;
            if (length < MIN_COPY) {
                at++;
            } else {
                putLiterals(bytes, literals, at, output);
                putCopy(at - earlier, length, output);
                at += length;
                literals = at;
            }
        }
        putLiterals(bytes, literals, end, output);
    }

    /** Checks the compressed form, and allocates nothing for it. */
    static long expandedLength(Slice compressed) {
        return run(compressed, null);
    }

    /** The length is what {@link #expandedLength} gave. */
    static byte[] expand(Slice compressed, int length) {
        byte[] string = new byte[length];
        run(compressed, string);
        return string;
    }

    /** Returns the length of the string, and fills it in if there is one. */
    private static long run(Slice compressed, byte @Nullable [] string) {
        RdbInput input = new RdbInput(compressed);
        long filled = 0;
        while (input.remaining() > 0) {
            int control = input.getByte();
            int length;
            if (control < MAX_LITERALS) {
                length = control + 1;
                int from = input.skip(length);
                if (string != null) {
                    System.arraycopy(compressed.array(), from, string, (int) filled, length);
                }
            } else {
                length = (control >>> 5) + 2;
                length += length == LONG_COPY ? input.getByte() : 0;
                int distance = ((control & 0x1f) << 8 | input.getByte()) + 1;
                check(distance <= filled, "a compressed string copies from before its start");
                if (string != null) {
                    repeat(string, (int) filled, distance, length);
                }
            }
            filled += length;
        }
        return filled;
    }

    /** Byte by byte, because a copy may take in its own output. */
    private static void repeat(byte[] string, int start, int distance, int length) {
        for (int at = start; at < start + length; at++) {
            string[at] = string[at - distance];
        }
    }

    private static int commonLength(byte[] bytes, int one, int other, int limit) {
        int mismatch = Arrays.mismatch(bytes, one, one + limit, bytes, other, other + limit);
        return mismatch < 0 ? limit : mismatch;
    }

    private static void putLiterals(byte[] bytes, int from, int to, RdbOutput output) {
        for (int at = from; at < to; at += MAX_LITERALS) {
            int length = Math.min(MAX_LITERALS, to - at);
            output.putByte(length - 1);
            output.putBytes(bytes, at, length);
        }
    }

    private static void putCopy(int distance, int length, RdbOutput output) {
        output.putByte((Math.min(length, LONG_COPY) - 2) << 5 | (distance - 1) >>> 8);
        if (length >= LONG_COPY) {
            output.putByte(length - LONG_COPY);
        }
        output.putByte(distance - 1);
    }
}
