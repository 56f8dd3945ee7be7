package dev.pyrope.objects.internal.view;

import dev.pyrope.ObjectType;
import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/**
 * A type whose objects callers see only through a {@link View}.
 *
 * @param <T> the data
 * @param <V> the public interface
 */
public abstract class ViewedType<T, V> implements ObjectType<T> {
    private final ToLongFunction<T> size = this::size;

    /** A new {@link View}. */
    protected abstract V view(Loan<T> loan);

    public final boolean read(StoreSession session, Slice key, Consumer<? super V> reader) {
        if (session.read(key, this, data -> lend(new Loan<>(data, size, session, null), reader))) {
            return true;
        }
        lend(new Loan<>(create(), size, session, null), reader);
        return false;
    }

    public final boolean update(StoreSession session, Slice key, Consumer<? super V> updater) {
        return session.update(
                key, this, (data, operations) -> lend(new Loan<>(data, size, session, operations), updater));
    }

    public final boolean shrink(StoreSession session, Slice key, Consumer<? super V> updater) {
        return session.shrink(
                key, this, (data, operations) -> lend(new Loan<>(data, size, session, operations), updater));
    }

    public final V createLoose() {
        return view(Loan.loose(create(), size));
    }

    @SuppressWarnings("unchecked") // each interface has one view
    public final void upsert(StoreSession session, Slice key, V collection, long expiresAt) {
        if (!(collection instanceof View<?> view && view.loan.isLoose())) {
            throw new IllegalArgumentException("Only a collection that create() made can be stored");
        }
        session.upsert(key, this, (T) view.loan.edit(), expiresAt);
        view.loan.end();
    }

    private void lend(Loan<T> loan, Consumer<? super V> callback) {
        try {
            callback.accept(view(loan));
        } finally {
            loan.end();
        }
    }
}
