package dev.pyrope.objects.internal.sketch;

import dev.pyrope.MutableValue;
import dev.pyrope.Value;

/**
 * Registers of six bits each, after the {@link Header}. Every three bytes are a little-endian number that holds four.
 *
 * <pre>
 *  23      18 17      12 11       6 5        0
 *  | fourth  |  third   |  second  |  first  |
 * </pre>
 */
final class Dense {
    static final int RANK_BITS = 6;
    static final int LENGTH = Header.BYTES + Header.REGISTERS * RANK_BITS / Byte.SIZE;

    private static final int RANK_MASK = (1 << RANK_BITS) - 1;
    private static final int GROUP_BYTES = 3;
    private static final int GROUP_REGISTERS = 4;

    private Dense() {}

    static int get(Value value, int register) {
        return (value.getInt(wordAt(register)) >>> shift(register)) & RANK_MASK;
    }

    static void set(MutableValue value, int register, int rank) {
        int at = wordAt(register);
        value.putInt(at, (value.getInt(at) & ~(RANK_MASK << shift(register))) | (rank << shift(register)));
    }

    /** Raises each of the ranks, which has a byte for each register, to the sketch's. */
    static void raise(byte[] ranks, byte[] sketch) {
        for (int register = 0, at = Header.BYTES; at < LENGTH; at += GROUP_BYTES) {
            int group = (sketch[at] & 0xff) | (sketch[at + 1] & 0xff) << 8 | (sketch[at + 2] & 0xff) << 16;
            for (int member = 0; member < GROUP_REGISTERS; member++, register++, group >>>= RANK_BITS) {
                ranks[register] = (byte) Math.max(ranks[register], group & RANK_MASK);
            }
        }
    }

    /** Writes every register of the sketch. */
    static void pack(byte[] ranks, byte[] sketch) {
        for (int register = 0, at = Header.BYTES; at < LENGTH; at += GROUP_BYTES) {
            int group = 0;
            for (int member = 0; member < GROUP_REGISTERS; member++) {
                group |= ranks[register++] << (RANK_BITS * member);
            }
            sketch[at] = (byte) group;
            sketch[at + 1] = (byte) (group >> 8);
            sketch[at + 2] = (byte) (group >> 16);
        }
    }

    /** The int that ends with the register's group. It starts a byte early, so that the last one is inside the value. */
    private static int wordAt(int register) {
        return Header.BYTES - 1 + register / GROUP_REGISTERS * GROUP_BYTES;
    }

    private static int shift(int register) {
        return Byte.SIZE + register % GROUP_REGISTERS * RANK_BITS;
    }
}
