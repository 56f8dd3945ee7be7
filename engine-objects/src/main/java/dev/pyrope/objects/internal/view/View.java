package dev.pyrope.objects.internal.view;

/** Implements a collection's public interface over its data. */
public abstract class View<T> {
    protected final Loan<T> loan;

    protected View(Loan<T> loan) {
        this.loan = loan;
    }
}
