package dev.pyrope.objects;

import dev.pyrope.Slice;
import dev.pyrope.Value;
import java.util.function.Consumer;

/**
 * A sequence of byte strings, as {@link CollectionType#LIST} lends it. A change at either end takes constant time, and
 * finding an index takes logarithmic time. To add or remove elsewhere takes time in proportion to the distance from the
 * nearer end.
 *
 * <p>Indexes start at 0, and a range includes {@code from} but not {@code to}. One that is outside the list causes an
 * {@link IndexOutOfBoundsException}, and an element longer than {@link Value#MAX_LENGTH} an {@link
 * IllegalArgumentException}.
 */
public interface ListValue {
    int size();

    /** A copy of an element. */
    Slice get(int index);

    /** Shows the elements of a range, from its first to its last, until the visitor has had enough. */
    void visit(int from, int to, Visitor visitor);

    /** Like {@link #visit}, from the range's last element to its first. */
    void visitBackward(int from, int to, Visitor visitor);

    /** Shows every element in order, as {@link #visit} does. */
    default void forEach(Consumer<? super Slice> action) {
        visit(0, size(), (index, element) -> {
            action.accept(element);
            return true;
        });
    }

    /** Inserts an element so that it has this index, which may be {@link #size()}. */
    void add(int index, Slice element);

    default void addFirst(Slice element) {
        add(0, element);
    }

    default void addLast(Slice element) {
        add(size(), element);
    }

    void set(int index, Slice element);

    void removeRange(int from, int to);

    /** Removes the elements of a range that have these bytes, and returns how many there were. */
    int removeEqual(int from, int to, Slice element);

    /** The callback of {@link #visit}. One that changes the list gets an {@link IllegalStateException}. */
    @FunctionalInterface
    interface Visitor {
        /** Returns whether to go on. The slice is valid only until then. */
        boolean visit(int index, Slice element);
    }
}
