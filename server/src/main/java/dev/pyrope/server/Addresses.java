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
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Works out where to listen. */
final class Addresses {
    static final String UNPROTECTED =
            "protected-mode keeps other machines out until a password is set, and Pyrope has no"
                    + " passwords; bind to loopback, or set protected-mode to no";

    static final String TOO_WIDE =
            "Failed to bind to specified addresses. Pyrope has no passwords, so a client may name"
                    + " only loopback and the addresses that the server was started with.";

    private static final Set<String> WILDCARDS = Set.of("*", "::*", "0.0.0.0", "::");
    private static final Pattern LOOPBACK =
            Pattern.compile("localhost|::1|127(\\.(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])){3}");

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
        if (configuration.get(Options.PROTECTED_MODE) && reachBeyondLoopback(listeners)) {
            throw new StartFailure(UNPROTECTED);
        }
        return listeners;
    }

    /** Whether one value of {@code bind} reaches no further than another. It goes by the text, so it never blocks. */
    static boolean isWithin(List<String> wanted, List<String> allowed) {
        Set<String> hosts = allowed.stream().map(Addresses::hostOf).collect(Collectors.toSet());
        return hosts.stream().anyMatch(WILDCARDS::contains)
                || wanted.stream()
                        .map(Addresses::hostOf)
                        .allMatch(host ->
                                hosts.contains(host) || LOOPBACK.matcher(host).matches());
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
