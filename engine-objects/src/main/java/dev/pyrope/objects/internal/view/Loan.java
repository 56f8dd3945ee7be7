package dev.pyrope.objects.internal.view;

import dev.pyrope.ByteSink;
import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.StoreFullException;
import dev.pyrope.Value;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** One callback's right to use a collection's data. */
public final class Loan<T> {
    /** A collection of this size can still be serialized, with the few bytes that one more element adds to its own. */
    static final long LARGEST = (2L << 30) - (1 << 20);

    private static final Slice EMPTY = new Slice();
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
    private final ToLongFunction<T> size;
    private @Nullable T data;
    private int visits;

    Loan(T data, ToLongFunction<T> size, @Nullable Session session, @Nullable ByteSink operations) {
        this.size = size;
        this.data = data;
        this.session = session;
        this.operations = operations;
    }

    static <T> Loan<T> loose(T data, ToLongFunction<T> size) {
        return new Loan<>(data, size, null, NOWHERE);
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
        T lent = read();
        if (visits > 0) {
            throw new IllegalStateException("A visitor can't change its collection");
        }
        return lent;
    }

    /**
     * Like {@link #edit}, for a change that stores these strings. The store sees a collection's size only between
     * callbacks, and by then it is too late to refuse one that could never be written to the device.
     */
    public T editToAdd(Slice one, Slice other) {
        T lent = edit();
        int longest = Math.max(one.length(), other.length());
        if (longest > Value.MAX_LENGTH) {
            throw new IllegalArgumentException(
                    "An element may have " + Value.MAX_LENGTH + " bytes, and this one has " + longest);
        }
        checkRoomFor((long) one.length() + other.length());
        return lent;
    }

    /** Like {@link #editToAdd(Slice, Slice)}, for one string. */
    public T editToAdd(Slice element) {
        return editToAdd(element, EMPTY);
    }

    /** The check of {@link #editToAdd(Slice, Slice)}, for a change that adds so many bytes in all. */
    public void checkRoomFor(long bytes) {
        if (size.applyAsLong(read()) + bytes > LARGEST) {
            throw new StoreFullException("The store is full: a collection must stay under 2 GiB", false);
        }
    }

    /** Starts a visit, which the caller closes. */
    public Visit visit() {
        read();
        Visit visit = new Visit(this);
        visits++;
        return visit;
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

    void endVisit() {
        visits--;
    }

    void end() {
        data = null;
    }
}
