package dev.pyrope.objects.internal.sketch;

import dev.pyrope.Slice;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** A register and a rank for it, packed in an int. */
final class Observation {
    static final int REGISTER_BITS = 14;

    /** The rank of a hash that is all zeros, apart from the bits that choose the register. */
    static final int MAX_RANK = Long.SIZE - REGISTER_BITS + 1;

    private static final long SEED = 0xadc83b19L;
    private static final long MULTIPLIER = 0xc6a4a7935bd1e995L;
    private static final int SHIFT = 47;
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Observation() {}

    static int of(int register, int rank) {
        return rank << REGISTER_BITS | register;
    }

    static int of(Slice element) {
        long hash = hash(element.array(), element.offset(), element.length());
        int rank = Math.min(Long.numberOfTrailingZeros(hash >>> REGISTER_BITS) + 1, MAX_RANK);
        return of(register((int) hash), rank);
    }

    static int register(int observation) {
        return observation & (Header.REGISTERS - 1);
    }

    static int rank(int observation) {
        return observation >>> REGISTER_BITS;
    }

    /** Austin Appleby's MurmurHash64A. */
    private static long hash(byte[] bytes, int offset, int length) {
        long hash = SEED ^ (length * MULTIPLIER);
        int end = offset + length;
        int tail = end - length % Long.BYTES;
        for (int at = offset; at < tail; at += Long.BYTES) {
            hash = (hash ^ (fold((long) WORD.get(bytes, at) * MULTIPLIER) * MULTIPLIER)) * MULTIPLIER;
        }
        if (tail < end) {
            for (int at = tail; at < end; at++) {
                hash ^= Byte.toUnsignedLong(bytes[at]) << (Byte.SIZE * (at - tail));
            }
            hash *= MULTIPLIER;
        }
        return fold(fold(hash) * MULTIPLIER);
    }

    private static long fold(long word) {
        return word ^ (word >>> SHIFT);
    }
}
