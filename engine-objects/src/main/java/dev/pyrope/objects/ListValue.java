package dev.pyrope.objects;

import dev.pyrope.Slice;
import java.util.function.Consumer;

/**
 * A sequence of byte strings. A change at either end takes constant time, and
 * finding an index takes logarithmic time. To add or remove elsewhere takes time in proportion to the distance from the
 * nearer end.
 *
 * <p>Indexes start at 0, and a range includes {@code from} but not {@code to}. One that is outside the list causes an
 * {@link IndexOutOfBoundsException}. {@link CollectionType} has the rules for slices and visitors.
 */
public interface ListValue {
    /** The number of elements. */
    int size();

    /** A copy of an element. */
    Slice get(int index);

    /** Visits the elements of a range, from its first to its last, until the visitor has had enough. */
    void visit(int from, int to, Visitor visitor);

    /** Like {@link #visit}, from the range's last element to its first. */
    void visitBackward(int from, int to, Visitor visitor);

    /** Visits each element, in order. */
    default void forEach(Consumer<Slice> visitor) {
        visit(0, size(), (index, element) -> {
            visitor.accept(element);
            return true;
        });
    }

    /** Inserts an element so that it has this index, which may be {@link #size()}. */
    void add(int index, Slice element);

    /** Inserts an element before all others. */
    default void addFirst(Slice element) {
        add(0, element);
    }

    /** Inserts an element after all others. */
    default void addLast(Slice element) {
        add(size(), element);
    }

    /** Replaces an element. */
    void set(int index, Slice element);

    /** Removes the elements of a range. */
    void removeRange(int from, int to);

    /** Removes the elements of a range that have these bytes, and returns how many there were. */
    int removeEqual(int from, int to, Slice element);

    /** The callback of {@link #visit}. */
    @FunctionalInterface
    interface Visitor {
        /** Returns whether to go on. */
        boolean visit(int index, Slice element);
    }
}
