package dev.pyrope.net;

/** What an {@link Endpoint} allows its clients. Read from any thread and often, so a change takes effect at once. */
public interface Limits {
    /** Connections served at once. Further clients are sent {@link Protocol#refusal()}. */
    int maxConnections();

    /** The most bytes of one unfinished request. A connection that sends more is aborted. */
    long maxInput();

    /** Seconds without traffic after which a connection is closed, unless it is suspended; 0 for never. */
    long idleSeconds();

    /** Seconds of silence after which TCP starts to probe a new connection's peer; 0 for never. */
    int keepAliveSeconds();

    /**
     * Bytes collected from one client while it is suspended or doesn't read, after which reading pauses. Some clients write a
     * whole pipeline before they read a reply, and would wait for ever if reading paused as soon as output blocked.
     */
    default long maxReadAhead() {
        return 256L << 20;
    }

    /**
     * How many connections share the first loop before the others get any. Requests on one loop are served in the order
     * in which they arrived, whichever of its connections they came on.
     */
    default int connectionsTogether() {
        return 1;
    }

    /** As {@link #maxReadAhead()}, over all connections. Their buffers may take twice as much. */
    default long maxTotalReadAhead() {
        return Runtime.getRuntime().maxMemory() / 8;
    }
}
