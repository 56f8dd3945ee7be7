package dev.pyrope.resp.dispatch;

import dev.pyrope.StoreFullException;
import dev.pyrope.resp.text.Utf8;
import java.util.Objects;
import java.util.concurrent.CompletionException;

/** The error lines for what the store throws. They start as Redis's do, for clients that match them. */
public final class Failures {
    static final String OVER_DATA_LIMIT = "OOM command not allowed when used memory > 'maxmemory'.";

    private Failures() {}

    /** The message of a failure, or of what a future wrapped in it, as it goes on the wire. */
    public static String reason(Throwable failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : null;
        return cause != null
                ? reason(cause)
                : Utf8.encode(Objects.requireNonNullElse(failure.getMessage(), failure.toString()));
    }

    /** For a write or a sync that the device has failed, now or earlier. */
    public static String unwritable(Throwable failure) {
        return "MISCONF Errors writing to disk: " + reason(failure);
    }

    /** Names the option that sets the limit that was met. */
    static String full(StoreFullException full) {
        return full.isDataLimit()
                ? OVER_DATA_LIMIT
                : "OOM command not allowed when used memory > 'memory'. " + reason(full);
    }
}
