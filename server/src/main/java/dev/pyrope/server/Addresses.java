package dev.pyrope.server;

import static dev.pyrope.server.Options.BIND;
import static dev.pyrope.server.Options.PORT;
import static dev.pyrope.server.Options.TCP_BACKLOG;
import static dev.pyrope.server.Options.UNIXSOCKET;
import static dev.pyrope.server.Options.UNIXSOCKETPERM;

import dev.pyrope.net.Listeners;
import dev.pyrope.server.startup.Hosts;
import dev.pyrope.server.startup.StartFailure;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;

/** Works out where to listen. */
final class Addresses {
    static final String UNPROTECTED =
            "protected-mode keeps other machines out until a password is set, and Pyrope has no"
                    + " passwords; bind to loopback, or set protected-mode to no";

    private Addresses() {}

    static Listeners listeners(Configuration configuration) throws StartFailure {
        int port = configuration.get(PORT);
        List<InetSocketAddress> tcp = new ArrayList<>();
        for (String word : port == 0 ? List.<String>of() : configuration.get(BIND)) {
            boolean optional = word.startsWith("-");
            try {
                InetAddress address =
                        Hosts.resolve(optional ? word.substring(1) : word).get(0);
                if (!optional || Hosts.isOnThisMachine(address)) {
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
        if (configuration.get(Options.PROTECTED_MODE) && reachBeyondLoopback(listeners)) {
            throw new StartFailure(UNPROTECTED);
        }
        return listeners;
    }

    static boolean reachBeyondLoopback(Listeners listeners) {
        return Hosts.reachBeyondLoopback(listeners.tcp());
    }
}
