package dev.pyrope.objects.internal.table;

/** How long an array is kept: with room to grow, and never much more than twice what it holds. */
final class Capacity {
    private static final int SPARE = 4;

    private Capacity() {}

    static int of(int needed) {
        return needed + needed / 4 + SPARE;
    }

    static boolean suits(int capacity, int needed) {
        return needed <= capacity && capacity <= 2 * (needed + SPARE);
    }
}
