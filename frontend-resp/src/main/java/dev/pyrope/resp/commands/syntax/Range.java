package dev.pyrope.resp.commands.syntax;

/** The elements from {@code from} up to but not including {@code to}. An empty range is always 0 to 0. */
public record Range(int from, int to) {
    private static final Range EMPTY = new Range(0, 0);

    /**
     * The part of {@code length} elements that LRANGE's or ZRANGE's indexes stand for. Both ends are included, and
     * a negative one counts from the end.
     */
    public static Range of(long start, long stop, int length) {
        long first = start < 0 ? Math.max(0, start + length) : start;
        long last = stop < 0 ? stop + length : Math.min(stop, length - 1L);
        return first > last ? EMPTY : new Range((int) first, (int) last + 1);
    }

    public int count() {
        return to - from;
    }

    public boolean isEmpty() {
        return from == to;
    }
}
