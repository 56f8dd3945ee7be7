package dev.pyrope.internal.log;

/**
 * The sizes that slots come in: every multiple of 8 up to 512, then sixteen to each doubling. Rounding wastes at most a
 * sixteenth, and any freed slot of a class fits any record of that class.
 */
final class SizeClass {
    static final int LARGEST = 64 << 10;

    private static final int EXACT_BITS = 9;
    private static final int EXACT = 1 << EXACT_BITS;
    private static final int STEP_BITS = 4;

    static final int COUNT = of(LARGEST) + 1;

    private SizeClass() {}

    static int roundUp(int size) {
        int step = size <= EXACT ? Long.BYTES : Integer.highestOneBit(size - 1) >>> STEP_BITS;
        return (size + step - 1) & -step;
    }

    /** The number, from 0, of a size that is already rounded. */
    static int of(int slotSize) {
        if (slotSize <= EXACT) {
            return slotSize / Long.BYTES;
        }
        int doubling = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(slotSize - 1);
        int steps = (slotSize - (1 << doubling)) >>> (doubling - STEP_BITS);
        return EXACT / Long.BYTES + ((doubling - EXACT_BITS) << STEP_BITS) + steps;
    }
}
