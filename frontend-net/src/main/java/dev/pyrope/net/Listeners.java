package dev.pyrope.net;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/**
 * Where an {@link Endpoint} listens.
 *
 * @param tcp resolved addresses. Port 0 lets the system choose. A wildcard covers every address, IPv4 and IPv6.
 * @param tls further addresses, whose clients must speak TLS
 * @param unixSocket the file of a Unix socket, if one is wanted
 * @param unixSocketMode that file's permission bits, or 0 to leave them to the umask
 * @param backlog how many clients may wait to be accepted
 */
public record Listeners(
        List<InetSocketAddress> tcp,
        @Nullable Tls tls,
        @Nullable Path unixSocket,
        int unixSocketMode,
        int backlog) {
    public Listeners {
        tcp = List.copyOf(tcp);
    }

    /** Listeners without TLS. */
    public Listeners(List<InetSocketAddress> tcp, @Nullable Path unixSocket, int unixSocketMode, int backlog) {
        this(tcp, null, unixSocket, unixSocketMode, backlog);
    }

    /**
     * TCP addresses that serve TLS.
     *
     * @param engines asked on an event loop for the server's side of each new connection. A move keeps a listener only if this
     *     is the same.
     */
    public record Tls(List<InetSocketAddress> addresses, Supplier<SSLEngine> engines) {
        public Tls {
            addresses = List.copyOf(addresses);
        }
    }
}
