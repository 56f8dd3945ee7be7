package dev.pyrope.resp.dispatch;

import dev.pyrope.net.Connection;
import dev.pyrope.resp.wire.Request;
import java.lang.System.Logger.Level;
import java.util.concurrent.TimeUnit;

/**
 * Hangs up on HTTP. A web page can make a browser post to a server on loopback, and the lines of that request's body
 * would otherwise run as inline commands.
 */
final class WebGuard {
    private static final System.Logger LOG = System.getLogger(WebGuard.class.getName());
    private static final long WARNING_INTERVAL = TimeUnit.MINUTES.toNanos(1);

    private long nextWarning = System.nanoTime();

    static boolean isHttp(Request request) {
        return request.is(0, "post") || request.is(0, "host:");
    }

    void hangUp(Connection connection) {
        if (isTimeToWarn()) {
            LOG.log(
                    Level.WARNING,
                    "Closed the connection from {0}, which sent POST or Host:. A web page may be attacking this server.",
                    connection.remoteAddress());
        }
        connection.close();
    }

    private synchronized boolean isTimeToWarn() {
        long now = System.nanoTime();
        if (now - nextWarning < 0) {
            return false;
        }
        nextWarning = now + WARNING_INTERVAL;
        return true;
    }
}
