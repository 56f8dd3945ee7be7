package dev.pyrope.net.netty;

import dev.pyrope.net.Listeners;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** A TCP address to listen on, with the source of its TLS if it has any. */
record Port(InetSocketAddress address, @Nullable Supplier<SSLEngine> tls) {
    static List<Port> allOf(Listeners listeners) {
        List<Port> ports = new ArrayList<>();
        Binding.withoutOverlap(listeners.tcp()).forEach(address -> ports.add(new Port(address, null)));
        Listeners.Tls tls = listeners.tls();
        if (tls != null) {
            Binding.withoutOverlap(tls.addresses()).forEach(address -> ports.add(new Port(address, tls.engines())));
        }
        return ports;
    }

    int number() {
        return address.getPort();
    }
}
