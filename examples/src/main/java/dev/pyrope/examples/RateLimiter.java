package dev.pyrope.examples;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Session;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.Store;
import java.time.Duration;
import java.util.List;

/**
 * Allows each user three requests an hour. Checking and counting are one atomic step that allocates nothing, and a count
 * deletes itself when its hour is over. Like its session, a limiter serves one thread; any number can share a store.
 */
final class RateLimiter implements Modifier {
    private static final int LIMIT = 3;
    private static final Duration WINDOW = Duration.ofHours(1);

    private long windowEnd; // the modifier's input
    private boolean allowed; // and its output

    public static void main(String[] args) {
        try (Store store = Store.inMemory();
                Session session = store.openSession()) {
            RateLimiter limiter = new RateLimiter();
            for (String user : List.of("alice", "alice", "alice", "alice", "bob")) {
                System.out.println(user + (limiter.allows(session, Slice.of(user)) ? " may pass" : " must wait"));
            }
        }
    }

    boolean allows(Session session, Slice user) {
        windowEnd = session.now() + WINDOW.toMillis();
        session.modify(user, this);
        return allowed;
    }

    /** A user's first request opens a window. The store makes a count of zero and hands it to {@link #inPlace}. */
    @Override
    public boolean needsInitial(Shape shape) {
        shape.length(Integer.BYTES).expiresAt(windowEnd);
        return true;
    }

    @Override
    public boolean inPlace(MutableValue count) {
        int requests = count.getInt(0);
        allowed = requests < LIMIT;
        if (allowed) {
            count.putInt(0, requests + 1);
        }
        return true; // done: the count never needs a larger record
    }
}
