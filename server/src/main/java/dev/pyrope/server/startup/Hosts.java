package dev.pyrope.server.startup;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.List;

/** The names of addresses to listen on. */
public final class Hosts {
    private Hosts() {}

    /** At least one address. {@code *} and {@code ::*} are the wildcards. */
    public static List<InetAddress> resolve(String host) throws UnknownHostException {
        String name = switch (host) {
            case "*" -> "0.0.0.0";
            case "::*" -> "::";
            default -> host;
        };
        return List.of(InetAddress.getAllByName(name));
    }

    public static boolean isOnThisMachine(InetAddress address) {
        try (Socket probe = new Socket()) {
            probe.bind(new InetSocketAddress(address, 0));
            return true;
        } catch (IOException lacking) {
            return false;
        }
    }

    public static boolean reachBeyondLoopback(List<InetSocketAddress> addresses) {
        return addresses.stream().anyMatch(address -> !address.getAddress().isLoopbackAddress());
    }

    public static String describe(SocketAddress address) {
        if (address instanceof InetSocketAddress tcp) {
            String host = tcp.getAddress().getHostAddress();
            boolean isIpv6 = tcp.getAddress() instanceof Inet6Address;
            return (isIpv6 ? "[" + host.replaceFirst("(^|:)(0(:|$)){2,}", "::") + "]" : host) + ":" + tcp.getPort();
        }
        return address.toString();
    }
}
