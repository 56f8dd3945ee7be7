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
    private Addresses() {}

    static Listeners listeners(Configuration configuration) throws StartFailure {
        List<InetSocketAddress> tcp = onPort(configuration.get(PORT), configuration);
        List<InetSocketAddress> secured = onPort(configuration.get(TlsOptions.PORT), configuration);
        String socket = configuration.get(UNIXSOCKET);
        Listeners listeners = new Listeners(
                tcp,
                secured.isEmpty() ? null : new Listeners.Tls(secured, configuration.tls()),
                socket.isEmpty() ? null : configuration.redisDirectory().resolve(socket),
                configuration.get(UNIXSOCKETPERM),
                configuration.get(TCP_BACKLOG));
        if (tcp.isEmpty() && secured.isEmpty() && socket.isEmpty()) {
            throw new StartFailure("there is nowhere to listen; give a port and a bind address, or a unixsocket");
        }
        return listeners;
    }

    static boolean reachBeyondLoopback(Listeners listeners) {
        Listeners.Tls tls = listeners.tls();
        return Hosts.reachBeyondLoopback(listeners.tcp())
                || (tls != null && Hosts.reachBeyondLoopback(tls.addresses()));
    }

    private static List<InetSocketAddress> onPort(int port, Configuration configuration) throws StartFailure {
        List<InetSocketAddress> addresses = new ArrayList<>();
        for (String word : port == 0 ? List.<String>of() : configuration.get(BIND)) {
            boolean optional = word.startsWith("-");
            try {
                InetAddress address = Hosts.resolve(hostOf(word)).get(0);
                if (!optional || Hosts.isOnThisMachine(address)) {
                    addresses.add(new InetSocketAddress(address, port));
                }
            } catch (UnknownHostException unknown) {
                if (!optional) {
                    throw new StartFailure("can't bind to '" + word + "': no such address or host");
                }
            }
        }
        return addresses;
    }

    private static String hostOf(String word) {
        return word.startsWith("-") ? word.substring(1) : word;
    }
}
