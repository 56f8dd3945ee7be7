package dev.pyrope.objects.internal.bits;

import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.objects.Bitmaps;
import java.util.Arrays;
import java.util.List;

/** Folds values into one array, a block at a time, in loops that the compiler turns into vector instructions. */
public final class Combination {
    /** Fits the processor's first cache, with the part of the result that it is folded into. */
    private static final int BLOCK = 8192;

    private final Bitmaps.Operator operator;
    private int length;

    public Combination(Bitmaps.Operator operator) {
        this.operator = operator;
    }

    public int length() {
        return length;
    }

    /** Must run in a transaction over all the keys. */
    public void store(Session session, Slice target, List<Slice> sources) {
        for (Slice source : sources) {
            session.read(source, value -> length = Math.max(length, value.length()));
        }
        if (length == 0) {
            session.delete(target);
            return;
        }
        byte[] result = new byte[length];
        if (operator == Bitmaps.Operator.AND || operator == Bitmaps.Operator.NOT) {
            Arrays.fill(result, (byte) -1);
        }
        byte[] block = new byte[Math.min(length, BLOCK)];
        for (Slice source : sources) {
            if (!session.read(source, value -> fold(value, block, result))) {
                foldZeros(result, 0);
            }
        }
        session.upsert(target, Slice.of(result));
    }

    private void fold(Value value, byte[] block, byte[] result) {
        int end = value.length();
        for (int start = 0; start < end; start += block.length) {
            int count = Math.min(block.length, end - start);
            value.getBytes(start, block, 0, count);
            switch (operator) {
                case AND -> and(block, count, result, start);
                case OR -> or(block, count, result, start);
                case XOR, NOT -> xor(block, count, result, start);
            }
        }
        foldZeros(result, end);
    }

    private void foldZeros(byte[] result, int from) {
        if (operator == Bitmaps.Operator.AND) {
            Arrays.fill(result, from, result.length, (byte) 0);
        }
    }

    private static void and(byte[] block, int count, byte[] result, int start) {
        for (int at = 0; at < count; at++) {
            result[start + at] &= block[at];
        }
    }

    private static void or(byte[] block, int count, byte[] result, int start) {
        for (int at = 0; at < count; at++) {
            result[start + at] |= block[at];
        }
    }

    private static void xor(byte[] block, int count, byte[] result, int start) {
        for (int at = 0; at < count; at++) {
            result[start + at] ^= block[at];
        }
    }
}
