package dev.pyrope.internal.callback;

/** Knows which threads are inside one store, so that a thread that calls in twice gets an error and not a deadlock. */
public final class Callers {
    /** One thread's state, touched only by that thread. */
    static final class Caller {
        static final Caller NOBODY = new Caller(NO_THREAD);

        final long thread;
        boolean isInside;

        private Caller(long thread) {
            this.thread = thread;
        }
    }

    static final long NO_THREAD = 0;

    @SuppressWarnings("ThreadLocalUsage") // one for each store, and its values don't refer to the store
    private final ThreadLocal<Caller> callers = ThreadLocal.withInitial(() -> new Caller(currentThread()));

    /** Threads are told apart by number, because storing a reference costs a collector barrier. */
    static long currentThread() {
        return Thread.currentThread().getId();
    }

    /** Throws if the current thread is in a callback, a batch or a transaction. */
    public void checkOutside(String deed) {
        if (current().isInside) {
            throw new IllegalStateException("A callback, batch or transaction can't " + deed);
        }
    }

    /** Treats the current thread, which is one of the store's own, as being in a callback for good. */
    public void confineCurrent() {
        current().isInside = true;
    }

    Caller current() {
        return callers.get();
    }
}
