package dev.pyrope.memcached;

import dev.pyrope.net.Endpoint;
import java.util.Map;

/** What the protocol needs to know of the process around it. Safe from any thread, and nothing here waits. */
public interface Host {
    /** The traffic of all its sockets. */
    Endpoint.Traffic traffic();

    /** The number of event loops. */
    int threads();

    int maxConnections();

    /** Further lines for {@code stats}. */
    default Map<String, String> stats() {
        return Map.of();
    }

    /** Whether a client may end the process. */
    default boolean allowsShutdown() {
        return false;
    }

    /** Starts to end the process. Called only if that is allowed. */
    default void shutDown() {}
}
