package dev.pyrope.objects;

/** The ID of a stream's entry: a time, and a number among the entries of that millisecond. Both are unsigned. */
public record StreamId(long millis, long sequence) implements Comparable<StreamId> {
    /** {@code 0-0}, which comes before every entry and is no entry's ID. */
    public static final StreamId MIN = new StreamId(0, 0);

    public static final StreamId MAX = new StreamId(-1, -1);

    /**
     * The least ID after this one.
     *
     * @throws ArithmeticException if this is {@link #MAX}
     */
    public StreamId next() {
        if (equals(MAX)) {
            throw new ArithmeticException("No ID follows " + this);
        }
        return new StreamId(sequence == -1 ? millis + 1 : millis, sequence + 1);
    }

    /**
     * The greatest ID before this one.
     *
     * @throws ArithmeticException if this is {@link #MIN}
     */
    public StreamId previous() {
        if (equals(MIN)) {
            throw new ArithmeticException("No ID precedes " + this);
        }
        return new StreamId(sequence == 0 ? millis - 1 : millis, sequence - 1);
    }

    public boolean isAfter(StreamId other) {
        return compareTo(other) > 0;
    }

    @Override
    public int compareTo(StreamId other) {
        return millis == other.millis
                ? Long.compareUnsigned(sequence, other.sequence)
                : Long.compareUnsigned(millis, other.millis);
    }

    /** Like {@code 1526919030474-55}. */
    @Override
    public String toString() {
        return Long.toUnsignedString(millis) + "-" + Long.toUnsignedString(sequence);
    }
}
