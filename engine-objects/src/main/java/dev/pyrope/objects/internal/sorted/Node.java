package dev.pyrope.objects.internal.sorted;

import dev.pyrope.Slice;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/**
 * A subtree. Its entries are addressed by their rank in it, and a range runs up to but not including its second rank. No
 * node but the root is empty. A method that runs out of memory leaves the entries as they were.
 */
sealed interface Node permits Leaf, Branch {
    int size();

    /** Bytes of the heap. */
    long footprint();

    Leaf firstLeaf();

    int countBefore(Boundary boundary);

    /** Returns false, with the entries as they were, if this node has to be split first. */
    boolean insert(int rank, double score, Slice member);

    /** Removes some of the entries but not all. Never fails for want of memory. */
    void remove(int from, int to);

    /** Copies in the entries of the next node of this level, if the two are small, and returns whether it did. */
    boolean absorb(Node next);

    /** Shows a range, aiming the one slice at each member in turn. */
    void forEach(int from, int to, boolean descending, Slice shown, ObjDoubleConsumer<Slice> visitor);

    void forEachLeaf(Consumer<Leaf> visitor);
}
