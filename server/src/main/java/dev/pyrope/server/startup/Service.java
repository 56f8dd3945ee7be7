package dev.pyrope.server.startup;

/** A command that serves until it is told to stop. */
public interface Service {
    /**
     * Serves, then closes all that it opened. Logs nothing of its own unless the start succeeds, so that a failure stands
     * out.
     *
     * @throws dev.pyrope.StorageException if the store can't be opened, or can't be saved at the end
     */
    void run() throws StartFailure, InterruptedException;

    /** From any thread: makes {@link #run} return. */
    void shutdown();

    /** If this is false after {@link #shutdown}, no client has been served or will be. */
    boolean hasOpenedStore();
}
