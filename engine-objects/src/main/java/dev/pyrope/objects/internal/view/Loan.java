package dev.pyrope.objects.internal.view;

import dev.pyrope.ByteSink;
import dev.pyrope.Session;
import org.jspecify.annotations.Nullable;

/** One callback's right to use a collection's data. */
public final class Loan<T> {
    private static final ByteSink NOWHERE = new ByteSink() {
        @Override
        public void putByte(int value) {}

        @Override
        public void putLong(long value) {}

        @Override
        public void putBytes(byte[] source, int offset, int length) {}
    };

    /** Null for a collection that belongs to no key, and so to no thread. */
    private final @Nullable Session session;

    private final Thread borrower = Thread.currentThread();
    private final @Nullable ByteSink operations;
    private @Nullable T data;

    Loan(T data, @Nullable Session session, @Nullable ByteSink operations) {
        this.data = data;
        this.session = session;
        this.operations = operations;
    }

    static <T> Loan<T> loose(T data) {
        return new Loan<>(data, null, NOWHERE);
    }

    /** The data, which must not be changed. */
    @SuppressWarnings("ReferenceEquality")
    public T read() {
        T lent = data;
        if (lent == null || (session != null && borrower != Thread.currentThread())) {
            throw new IllegalStateException(
                    "A stored collection works only inside the callback that was given it, on its thread");
        }
        return lent;
    }

    /** The data, to be changed. Each change is then written to {@link #operations}. */
    public T edit() {
        operations();
        return read();
    }

    public ByteSink operations() {
        if (operations == null) {
            throw new IllegalStateException("A reader can't change its collection");
        }
        return operations;
    }

    /** The store's time, which stands still meanwhile. For a collection that belongs to no key, one before all expiries. */
    public long now() {
        return session == null ? 0 : session.now();
    }

    boolean isLoose() {
        return session == null;
    }

    void end() {
        data = null;
    }
}
