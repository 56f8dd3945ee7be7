package dev.pyrope.server.memcached;

import static dev.pyrope.server.memcached.FlagTable.AUTH_FILE;
import static dev.pyrope.server.memcached.FlagTable.BACKLOG;
import static dev.pyrope.server.memcached.FlagTable.LISTEN;
import static dev.pyrope.server.memcached.FlagTable.PORT;
import static dev.pyrope.server.memcached.FlagTable.SASL;
import static dev.pyrope.server.memcached.FlagTable.TLS;
import static dev.pyrope.server.memcached.FlagTable.UDP_PORT;
import static dev.pyrope.server.memcached.FlagTable.UNIX_MASK;
import static dev.pyrope.server.memcached.FlagTable.UNIX_SOCKET;

import dev.pyrope.net.Listeners;
import dev.pyrope.server.startup.Hosts;
import dev.pyrope.server.startup.StartFailure;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where to listen, as the flags say. */
record Sockets(Listeners listeners, List<InetSocketAddress> udp) {
    private static final String WITHOUT_TLS = "notls:";

    /** A bare IPv6 address has several colons, and so no port. */
    private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[^:]*):([^:]*)");

    static Sockets of(CommandLine line) throws StartFailure {
        if (!line.has(UNIX_SOCKET)) {
            return onNetwork(line);
        }
        if (line.has(TLS)) {
            throw TLS.failure("a Unix socket has no TLS; leave out -s, or leave out -Z and guard the socket with -a");
        }
        Path file = Path.of(line.get(UNIX_SOCKET)).toAbsolutePath();
        return new Sockets(new Listeners(List.of(), file, line.get(UNIX_MASK), line.get(BACKLOG)), List.of());
    }

    static int tcpPort(CommandLine line) {
        return line.get(line.has(PORT) || line.get(UDP_PORT) == 0 ? PORT : UDP_PORT);
    }

    /** The TCP addresses that serve TLS. */
    List<InetSocketAddress> tls() {
        Listeners.Tls tls = listeners.tls();
        return tls == null ? List.of() : tls.addresses();
    }

    private static Sockets onNetwork(CommandLine line) throws StartFailure {
        List<InetSocketAddress> plain = new ArrayList<>();
        List<InetSocketAddress> secured = new ArrayList<>();
        List<InetSocketAddress> udp = new ArrayList<>();
        for (String word : words(line)) {
            boolean isExempt = word.startsWith(WITHOUT_TLS);
            String place = isExempt ? word.substring(WITHOUT_TLS.length()) : word;
            if (line.has(TLS) && !isExempt) {
                secured.addAll(resolve(place, tcpPort(line)));
            } else {
                plain.addAll(resolve(place, tcpPort(line)));
                udp.addAll(resolve(place, line.get(UDP_PORT)));
            }
        }
        if (line.get(UDP_PORT) != 0 && (line.has(AUTH_FILE) || line.has(SASL))) {
            throw UDP_PORT.failure("a UDP client can't log in, so it would get past the password; give -U 0");
        }
        if (line.get(UDP_PORT) != 0 && udp.isEmpty()) {
            throw UDP_PORT.failure("UDP has no TLS; give -U 0, or an address for it as -l notls:host:port");
        }
        if (plain.isEmpty() && secured.isEmpty() && udp.isEmpty()) {
            throw new StartFailure("there is nowhere to listen; give a port with -p or -U, or a Unix socket with -s");
        }
        Listeners.Tls tls = line.has(TLS) ? new Listeners.Tls(secured, TlsFlags.load(line)::newEngine) : null;
        return new Sockets(new Listeners(plain, tls, null, 0, line.get(BACKLOG)), udp);
    }

    private static List<String> words(CommandLine line) throws StartFailure {
        if (!line.has(LISTEN)) {
            return hasIpv6() ? List.of("127.0.0.1", "::1") : List.of("127.0.0.1");
        }
        return List.of(String.join(",", line.texts(LISTEN)).strip().split("\\s*[,;]\\s*", -1));
    }

    private static boolean hasIpv6() throws StartFailure {
        return Hosts.isOnThisMachine(addresses("::1").get(0));
    }

    /** A port in the word replaces the usual one, unless that is 0, which turns the transport off. */
    private static List<InetSocketAddress> resolve(String word, int usualPort) throws StartFailure {
        if (usualPort == 0) {
            return List.of();
        }
        Matcher parts = WITH_PORT.matcher(word);
        boolean hasPort = parts.matches();
        String host = hasPort ? parts.group(1) : word;
        int port = hasPort ? port(parts.group(2)) : usualPort;
        if (host.isEmpty() || port == 0) {
            throw new StartFailure(
                    "-l can't be '" + word + "': write host, host:port or [IPv6]:port, with a port from 1 to 65535");
        }
        return addresses(host).stream()
                .map(address -> new InetSocketAddress(address, port))
                .toList();
    }

    /** 0 if the text is no port. */
    private static int port(String text) {
        int port = text.matches("[0-9]{1,5}") ? Integer.parseInt(text) : 0;
        return port <= 65535 ? port : 0;
    }

    /** A name such as localhost may stand for an IPv6 address too, on a machine that has none. */
    private static List<InetAddress> addresses(String host) throws StartFailure {
        try {
            List<InetAddress> all = Hosts.resolve(host);
            List<InetAddress> here = all.stream().filter(Hosts::isOnThisMachine).toList();
            return here.isEmpty() ? all : here;
        } catch (UnknownHostException unknown) {
            throw new StartFailure("can't listen on '" + host + "': no such address or host");
        }
    }
}
