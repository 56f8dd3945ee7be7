package dev.pyrope.objects.internal.table;

/** The first byte of each logged change of a hash or a set, and what follows it. */
public final class Operation {
    /** A key and, for a hash, its value. An expiry stays. */
    public static final int PUT = 1;

    /** A key, which has no expiry. */
    public static final int REMOVE = 2;

    /** Nothing: all entries go. */
    public static final int CLEAR = 3;

    /** The eight bytes of the seed with which the entries become a {@link Table}. */
    public static final int EXPAND = 4;

    /** A hash's field, and its expiry as a number, which is 0 for none. */
    public static final int EXPIRY = 5;

    private Operation() {}

    public static IllegalArgumentException unknown(int operation) {
        return new IllegalArgumentException("A hash or set has the unknown operation " + operation);
    }
}
