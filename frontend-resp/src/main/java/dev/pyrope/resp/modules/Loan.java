package dev.pyrope.resp.modules;

import org.jspecify.annotations.Nullable;

/** The thread and the time in which a module may use what it was handed for one request. */
final class Loan {
    /** Needs no ordering: another thread finds either value different from itself. */
    private @Nullable Thread borrower = Thread.currentThread();

    void check() {
        if (!Thread.currentThread().equals(borrower)) {
            throw new IllegalStateException("An invocation works only on its own thread, until its action returns");
        }
    }

    void end() {
        borrower = null;
    }
}
