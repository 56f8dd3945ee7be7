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
 * A visitor may read the set but not change it, and the slice that it is shown is valid until it returns. See also
 * {@link CollectionType}.
 */
public interface SortedSetValue {
    int size();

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

    /**
     * Shows a range, lowest first.
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= from <= to <= size()}
     */
    void forEach(int from, int to, ObjDoubleConsumer<Slice> visitor);

    /** Shows the same range as {@link #forEach}, highest first. */
    void forEachDescending(int from, int to, ObjDoubleConsumer<Slice> visitor);

    /**
     * Shows about {@code count} members, in no order, and returns the cursor to go on from. A scan starts and ends at
     * cursor 0. It shows every member that was present throughout, however the set changes between calls, as long as the
     * store stays open. It shows none twice.
     *
     * @throws IllegalArgumentException if the count is not positive
     */
    long scan(long cursor, int count, ObjDoubleConsumer<Slice> visitor);

    /**
     * Adds a member or changes its score, and returns the score that it had, or NaN if it is new.
     *
     * @throws IllegalArgumentException if the score is NaN
     */
    double put(Slice member, double score);

    /** Returns whether the member was present. */
    boolean remove(Slice member);

    /**
     * Removes a range.
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= from <= to <= size()}
     */
    void removeRange(int from, int to);
}
