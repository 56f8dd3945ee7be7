package dev.pyrope.objects;

import dev.pyrope.Slice;
import java.util.function.ObjDoubleConsumer;

/**
 * Distinct members in the order of their scores. Those with equal scores are in the order of their unsigned bytes. A
 * member's <em>rank</em> is the number of members before it. The two zeros are equal, and no score is NaN.
 *
 * <p>A range is given by ranks, from the first up to but not including the second. {@link #countBelow(double, boolean)}
 * finds the ranks of scores:
 *
 * <pre>{@code
 * int from = board.countBelow(10, false);
 * int to = board.countBelow(20, true);
 * board.forEach(from, to, (player, score) -> System.out.println(player + " has " + score)); // 10 to 20
 * }</pre>
 *
 * <p>Finding a score takes constant time. All else takes logarithmic time, and constant time for each member in a range.
 * {@link CollectionType} has the rules for slices and visitors.
 */
public interface SortedSetValue {
    /** The number of members. */
    int size();

    /** Whether the member is there. */
    default boolean contains(Slice member) {
        return !Double.isNaN(score(member));
    }

    /** The member's score, or NaN if it is absent. */
    double score(Slice member);

    /** The member's rank, or -1 if it is absent. */
    int rank(Slice member);

    /**
     * How many members have a lower score, or one that is no higher.
     *
     * @throws IllegalArgumentException if the score is NaN
     */
    int countBelow(double score, boolean orEqual);

    /**
     * How many members have bytes that come before these, or that don't come after them. This has a meaning only if all
     * scores are equal.
     */
    int countBelow(Slice member, boolean orEqual);

    /** Visits each member, with its score, lowest first. */
    default void forEach(ObjDoubleConsumer<Slice> visitor) {
        forEach(0, size(), visitor);
    }

    /**
     * Visits a range, lowest first.
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= from <= to <= size()}
     */
    void forEach(int from, int to, ObjDoubleConsumer<Slice> visitor);

    /** Like {@link #forEach(int, int, ObjDoubleConsumer)}, highest first. */
    void forEachDescending(int from, int to, ObjDoubleConsumer<Slice> visitor);

    /**
     * Visits about {@code count} members, or all of a small set, and returns the cursor to go on from. A scan starts and
     * ends with the cursor 0. It visits each member that is there throughout, whatever else changes between its steps,
     * as long as the store stays open. If the set becomes small meanwhile, some may be visited twice.
     *
     * @throws IllegalArgumentException if the count is not positive
     */
    long scan(long cursor, int count, ObjDoubleConsumer<Slice> visitor);

    /**
     * Adds a member or changes its score, and returns whether it is new.
     *
     * @throws IllegalArgumentException if the score is NaN
     */
    boolean put(Slice member, double score);

    /** Removes the member, and returns whether it was there. */
    boolean remove(Slice member);

    /**
     * Removes the members of a range.
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= from <= to <= size()}
     */
    void removeRange(int from, int to);
}
