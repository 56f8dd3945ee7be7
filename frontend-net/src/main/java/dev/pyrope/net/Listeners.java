package dev.pyrope.net;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where an {@link Endpoint} listens.
 *
 * @param tcp resolved addresses. Port 0 lets the system choose. A wildcard covers every address, IPv4 and IPv6.
 * @param unixSocket the file of a Unix socket, if one is wanted
 * @param unixSocketMode that file's permission bits, or 0 to leave them to the umask
 * @param backlog how many clients may wait to be accepted
 */
public record Listeners(
        List<InetSocketAddress> tcp, @Nullable Path unixSocket, int unixSocketMode, int backlog) {
    public Listeners {
        tcp = List.copyOf(tcp);
    }
}
