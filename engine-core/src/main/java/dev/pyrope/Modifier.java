package dev.pyrope;

/**
 * The callback of {@link Session#modify}: an atomic read-modify-write. The object carries its own input and output.
 *
 * <pre>
 * key absent    needsInitial --true--&gt; initial --&gt; after
 * key present   inPlace ------true---------------&gt; after, if it changed anything
 *                  | false, or the record is read-only
 *               needsCopy ----true--&gt; copy -----&gt; after
 * </pre>
 *
 * <p>So {@code needsCopy} may be the first step to see a value, and must make the same checks as {@code inPlace}. When
 * the store has to make room for the new record it starts over, so the {@code needs} steps, and an {@code inPlace} that
 * returned false, may run again. {@code initial}, {@code copy} and {@code after} run at most once.
 *
 * <p>If the key holds an {@linkplain Value#type() object}, there is no {@code inPlace}, and the shape starts with only its
 * expiry. The object can be replaced or deleted.
 *
 * <p>If {@code initial} or {@code copy} throws, the key is unchanged. What {@code inPlace} wrote before it threw is
 * kept.
 */
public interface Modifier {
    /** Describes the value for an absent key, or returns false to leave it absent. The shape starts empty. */
    boolean needsInitial(Shape shape);

    /** Fills the new value, whose bytes are zero. By default, applies {@link #inPlace}, which must then succeed. */
    default void initial(MutableValue value) {
        applyTo(value);
    }

    /**
     * Updates the value where it lies. To decline the whole operation, change nothing and return true.
     *
     * @return false, having changed nothing, to ask for a copy
     */
    boolean inPlace(MutableValue value);

    /** Describes the value's successor, or returns false to leave the key alone. The shape starts as the old one. */
    default boolean needsCopy(Value old, Shape shape) {
        return true;
    }

    /** Fills the successor, whose bytes are zero. By default, copies what fits and goes on as {@link #initial}'s default. */
    default void copy(Value old, MutableValue value) {
        value.putBytes(0, old, 0, Math.min(old.length(), value.length()));
        applyTo(value);
    }

    /** Sees the result while the key is still locked. Not called if nothing changed or the key was deleted. */
    default void after(Value value) {}

    private void applyTo(MutableValue fresh) {
        if (!inPlace(fresh)) {
            throw new IllegalStateException(
                    "inPlace refused a new record: needsInitial and needsCopy must ask for a shape that it accepts");
        }
    }
}
