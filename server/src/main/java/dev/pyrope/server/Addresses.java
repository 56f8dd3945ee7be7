package dev.pyrope.server;

import static dev.pyrope.server.Options.BIND;
import static dev.pyrope.server.Options.PORT;
import static dev.pyrope.server.Options.TCP_BACKLOG;
import static dev.pyrope.server.Options.UNIXSOCKET;
import static dev.pyrope.server.Options.UNIXSOCKETPERM;

import dev.pyrope.net.Listeners;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;

/** Works out where to listen. */
final class Addresses {
    private Addresses() {}

    static Listeners listeners(Configuration configuration) throws StartFailure {
        int port = configuration.get(PORT);
        List<InetSocketAddress> tcp = new ArrayList<>();
        for (String word : port == 0 ? List.<String>of() : configuration.get(BIND)) {
            boolean optional = word.startsWith("-");
            try {
                InetAddress address = resolve(optional ? word.substring(1) : word);
                if (!optional || isOnThisMachine(address)) {
                    tcp.add(new InetSocketAddress(address, port));
                }
            } catch (UnknownHostException unknown) {
                if (!optional) {
                    throw new StartFailure("can't bind to '" + word + "': no such address or host");
                }
            }
        }
        String socket = configuration.get(UNIXSOCKET);
        Listeners listeners = new Listeners(
                tcp,
                socket.isEmpty() ? null : configuration.redisDirectory().resolve(socket),
                configuration.get(UNIXSOCKETPERM),
                configuration.get(TCP_BACKLOG));
        if (tcp.isEmpty() && socket.isEmpty()) {
            throw new StartFailure("there is nowhere to listen; give a port and a bind address, or a unixsocket");
        }
        if (configuration.isProtected() && reachBeyondLoopback(listeners)) {
            throw new StartFailure("protected-mode keeps other machines out until a password is set, and Pyrope has no"
                    + " passwords; bind to loopback, or set protected-mode to no");
        }
        return listeners;
    }

    static boolean reachBeyondLoopback(Listeners listeners) {
        return listeners.tcp().stream().anyMatch(tcp -> !tcp.getAddress().isLoopbackAddress());
    }

    static String describe(SocketAddress address) {
        if (address instanceof InetSocketAddress tcp) {
            String host = tcp.getAddress().getHostAddress();
            boolean isIpv6 = tcp.getAddress() instanceof Inet6Address;
            return (isIpv6 ? "[" + host.replaceFirst("(^|:)(0(:|$)){2,}", "::") + "]" : host) + ":" + tcp.getPort();
        }
        return address.toString();
    }

    private static InetAddress resolve(String host) throws UnknownHostException {
        String name = switch (host) {
            case "*" -> "0.0.0.0";
            case "::*" -> "::";
            default -> host;
        };
        return InetAddress.getAllByName(name)[0];
    }

    private static boolean isOnThisMachine(InetAddress address) {
        try (Socket probe = new Socket()) {
            probe.bind(new InetSocketAddress(address, 0));
            return true;
        } catch (IOException lacking) {
            return false;
        }
    }
}
