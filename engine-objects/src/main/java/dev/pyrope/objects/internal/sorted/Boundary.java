package dev.pyrope.objects.internal.sorted;

import dev.pyrope.Slice;
import org.jspecify.annotations.Nullable;

/**
 * A place between two entries of the order.
 *
 * @param score NaN to go by members alone
 * @param member null to go by scores alone
 * @param afterEqual whether an entry that equals the boundary lies before it
 */
record Boundary(double score, @Nullable Slice member, boolean afterEqual) {
    /** Whether the leaf's entry lies before this boundary. */
    boolean follows(Leaf leaf, int index) {
        return follows(leaf.score(index), leaf, index);
    }

    /** The same, for one who knows the entry's score, so that only a tie has to look at the leaf. */
    boolean follows(double entryScore, Leaf leaf, int index) {
        if (entryScore < score || entryScore > score) {
            return entryScore < score;
        }
        int order = member == null ? 0 : leaf.compare(index, member);
        return order == 0 ? afterEqual : order < 0;
    }
}
