package dev.pyrope.internal.callback;

/** An object lent to one callback, which refuses every other use. */
public abstract class Lent {
    /** Only the thread that wrote its own number here can read it back, so this needs no fence. */
    private long borrower = Callers.NO_THREAD;

    protected final void lend() {
        borrower = Callers.currentThread();
    }

    public final void takeBack() {
        borrower = Callers.NO_THREAD;
    }

    protected final void checkLent() {
        if (borrower != Callers.currentThread()) {
            throw new IllegalStateException("This works only inside the callback that was given it, on its thread");
        }
    }
}
