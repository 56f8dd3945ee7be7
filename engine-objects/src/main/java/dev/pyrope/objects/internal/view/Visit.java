package dev.pyrope.objects.internal.view;

import dev.pyrope.Slice;

/**
 * A walk over a collection's own bytes. While it is open the collection can't change, and closing it empties the slices
 * that were shown. So no argument of a change can point into the data that the change moves.
 */
public final class Visit implements AutoCloseable {
    private static final byte[] NOTHING = {};

    private final Loan<?> loan;
    private final Slice element = new Slice();
    private final Slice value = new Slice();

    Visit(Loan<?> loan) {
        this.loan = loan;
    }

    /** To be aimed at each element, member or field in turn. */
    public Slice element() {
        return element;
    }

    /** To be aimed at a field's value. */
    public Slice value() {
        return value;
    }

    @Override
    public void close() {
        element.wrap(NOTHING);
        value.wrap(NOTHING);
        loan.endVisit();
    }
}
