package dev.pyrope.net.netty;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.SocketAddress;

/** The failures that end a connection. */
final class Faults {
    private static final System.Logger LOG = System.getLogger(NettyConnection.class.getName());

    private Faults() {}

    /** Logs a failure, and returns what the client may be told of it. */
    static String report(Throwable failure, SocketAddress client) {
        if (failure instanceof OutOfMemoryError) {
            LOG.log(Level.WARNING, () -> "Out of memory for the client at " + client + ": " + failure.getMessage());
            return "the server has no memory left for this connection";
        }
        Level level = failure instanceof IOException ? Level.DEBUG : Level.ERROR;
        LOG.log(level, () -> "Closing the connection to " + client, failure);
        return "internal error";
    }
}
