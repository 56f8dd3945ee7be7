package dev.pyrope.resp.dispatch;

import dev.pyrope.resp.wire.ErrorReply;

/**
 * A feature's part in each command, of one {@linkplain Client#interceptors client} or {@linkplain Hooks#interceptors all}.
 * It is installed only while the feature is in use, and takes effect from the next run of requests. It is called on the
 * command's thread, perhaps with keys locked, so it neither blocks nor uses the store.
 */
public interface Interceptor {
    /**
     * A request with the right arity is about to be queued or run, or a blocked one {@linkplain Call#isRetry tried
     * again}. This may refuse it with an {@link ErrorReply}, or {@linkplain Call#park park} it, to be asked again later.
     * A {@linkplain Call#origin nested} command is admitted too, but can't be parked.
     */
    default void admit(Call call, Command command) {}

    /** An EXEC is about to run a command that was admitted to its queue. An {@link ErrorReply} becomes its reply. */
    default void readmit(Call call, Command command) {}

    /** A command is about to run, in an EXEC or a retry too. It is said again if the command moves to a worker. */
    default void before(Call call, Command command) {}

    /** A command has run, failed or begun to wait, in an EXEC too. It is said again for the retry that ends a wait. */
    default void after(Call call, Command command) {}

    /**
     * Said once for each request that a client sends, even one that was refused or queued, or whose reply comes later.
     * This may {@linkplain Call#dropReply drop the reply}.
     */
    default void finish(Call call) {}
}
