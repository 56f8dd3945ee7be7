package dev.pyrope.objects.internal.table;

import dev.pyrope.Slice;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Hashes by folded multiplication, with both factors masked by secrets so that nobody can choose keys that collide.
 * Hashes are stored, so the function never changes.
 */
final class Hasher {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

    private final long seed;
    private final long wordMask;
    private final long stateMask;

    Hasher(long seed) {
        this.seed = seed;
        wordMask = fold(seed + GOLDEN_RATIO, GOLDEN_RATIO);
        stateMask = fold(wordMask + GOLDEN_RATIO, GOLDEN_RATIO);
    }

    long seed() {
        return seed;
    }

    /** 31 bits, so that a cursor suits a client that keeps it in an {@code int}. */
    int hash(Slice key) {
        byte[] bytes = key.array();
        int at = key.offset();
        int end = at + key.length();
        long state = seed;
        for (; end - at > 2 * Long.BYTES; at += 2 * Long.BYTES) {
            state = fold(word(bytes, at) ^ wordMask, word(bytes, at + Long.BYTES) ^ stateMask ^ state);
        }
        long head = 0;
        long tail = 0;
        if (end - at >= Long.BYTES) {
            head = word(bytes, at);
            tail = word(bytes, end - Long.BYTES);
        } else {
            for (; at < end; at++) {
                head = (head << Byte.SIZE) | (bytes[at] & 0xff);
            }
        }
        state = fold(head ^ wordMask, tail ^ stateMask ^ state);
        return (int) (fold(state ^ key.length(), GOLDEN_RATIO) >>> 33);
    }

    private static long word(byte[] bytes, int at) {
        return (long) LONGS.get(bytes, at);
    }

    private static long fold(long left, long right) {
        return (left * right) ^ Math.multiplyHigh(left, right);
    }
}
