package dev.pyrope.cache.internal.index;

/**
 * One entry of a {@link Table}, in one word so that a reader never sees half of it. Zero is an empty slot.
 *
 * <pre>
 * | position (19) | tag (8) | the item's offset in the arena, in words (37) |
 * </pre>
 *
 * <p>Position and tag are the hash's top bits, and together its <em>print</em>. The position gives the key's first bucket
 * in a table of any size, so a table grows without a look at any key. The tag is never zero.
 */
public final class Slot {
    public static final int POSITION_BITS = 19;

    private static final int TAG_BITS = 8;
    private static final int TAG = (1 << TAG_BITS) - 1;
    private static final int PRINT_SHIFT = Long.SIZE - POSITION_BITS - TAG_BITS;
    private static final int WORD_SHIFT = 3;

    private Slot() {}

    public static int printOfHash(long hash) {
        int print = print(hash);
        return print | ((tag(print) - 1) >>> 31);
    }

    public static int print(long slot) {
        return (int) (slot >>> PRINT_SHIFT);
    }

    public static int position(int print) {
        return print >>> TAG_BITS;
    }

    static int tag(int print) {
        return print & TAG;
    }

    static long of(int print, long offset) {
        return (long) print << PRINT_SHIFT | offset >>> WORD_SHIFT;
    }

    static long offset(long slot) {
        return (slot & ((1L << PRINT_SHIFT) - 1)) << WORD_SHIFT;
    }

    /** 1 if the slot has this print, and otherwise 0, with no branch to mispredict. */
    static int has(long slot, int print) {
        return ((print(slot) ^ print) - 1) >>> 31;
    }
}
