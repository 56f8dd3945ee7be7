package dev.pyrope.net.netty;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** What TCP and UDP endpoints have in common as they take their addresses. */
final class Binding {
    private Binding() {}

    /** A wildcard takes its port on every address, so binding another there would fail. */
    static List<InetSocketAddress> withoutOverlap(List<InetSocketAddress> all) {
        List<InetSocketAddress> kept = new ArrayList<>();
        for (InetSocketAddress address : all) {
            InetSocketAddress covering = all.stream()
                    .filter(other -> other.getPort() == address.getPort()
                            && other.getAddress().isAnyLocalAddress())
                    .findFirst()
                    .orElse(address);
            if (!kept.contains(covering)) {
                kept.add(covering);
            }
        }
        return kept;
    }

    static IOException cannotListen(String where, Throwable failure) {
        return new IOException("can't listen on " + where + ": " + plainCause(failure), failure);
    }

    /** The innermost message, without the name of the system call that Netty puts before the system's own words. */
    static String plainCause(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return Objects.requireNonNullElse(cause.getMessage(), cause.toString())
                .replaceFirst("^\\w+\\(\\.\\.\\) failed[^:]*: ", "");
    }
}
