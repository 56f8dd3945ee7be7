package dev.pyrope.resp.commands.client;

import dev.pyrope.resp.text.Utf8;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Socket addresses as Redis prints them. */
public final class Addresses {
    private static final Pattern ZERO_GROUPS = Pattern.compile("(?:^|:)0(?::0)+(?::|$)");

    private Addresses() {}

    /** {@code 127.0.0.1:6379}, {@code [::1]:6379}, or a socket file's path with port 0. */
    public static String format(SocketAddress address) {
        if (address instanceof InetSocketAddress inet) {
            String host = inet.getAddress().getHostAddress();
            return (inet.getAddress() instanceof Inet6Address ? "[" + shorten(host) + "]" : host) + ":"
                    + inet.getPort();
        }
        return Utf8.encode(address + ":0");
    }

    /** Drops the scope, and replaces the first of the longest runs of zero groups with two colons. */
    private static String shorten(String scoped) {
        String host = scoped.replaceFirst("%.*", "");
        String shortest = host;
        int mostGroups = 0;
        Matcher run = ZERO_GROUPS.matcher(host);
        while (run.find()) {
            int groups = run.group().replace(":", "").length();
            if (groups > mostGroups) {
                mostGroups = groups;
                shortest = host.substring(0, run.start()) + "::" + host.substring(run.end());
            }
        }
        return shortest;
    }
}
