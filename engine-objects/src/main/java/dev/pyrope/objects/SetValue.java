package dev.pyrope.objects;

import dev.pyrope.Slice;
import java.util.function.Consumer;

/**
 * A set of byte strings. Finding, adding or removing a member takes constant time. {@link CollectionType} has the rules
 * for slices and visitors.
 */
public interface SetValue {
    /** The number of members. */
    int size();

    /** Whether the member is there. */
    boolean contains(Slice member);

    /** Adds the member, and returns whether it is new. */
    boolean add(Slice member);

    /** Removes the member, and returns whether it was there. */
    boolean remove(Slice member);

    /**
     * Whether the members are integers that are visited in ascending order. That holds until the set first has more than
     * 512 members, or one that {@link Long#toString(long)} could not have written.
     */
    boolean isOrdered();

    /** Visits each member. */
    void forEach(Consumer<Slice> visitor);

    /**
     * Visits about {@code count} members, or all of a small set, and returns the cursor to go on from. A scan starts and
     * ends with the cursor 0. It visits each member that is there throughout, whatever else changes between its steps,
     * as long as the store stays open.
     *
     * @throws IllegalArgumentException if the count is not positive
     */
    long scan(long cursor, int count, Consumer<Slice> visitor);

    /**
     * Visits {@code count} different members that are chosen at random, or all if there are no more.
     *
     * @throws IllegalArgumentException if the count is negative
     */
    void sample(int count, Consumer<Slice> visitor);

    /** Like {@link #sample}, but chooses from all members each time, so it makes {@code count} visits unless there are none. */
    void sampleWithRepeats(int count, Consumer<Slice> visitor);

    /** Like {@link #sample}, but then removes those members. If the visitor throws, it removes none. */
    void pop(int count, Consumer<Slice> visitor);
}
