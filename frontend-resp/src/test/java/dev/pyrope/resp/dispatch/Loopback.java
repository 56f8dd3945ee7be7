package dev.pyrope.resp.dispatch;

import dev.pyrope.net.Endpoint;
import dev.pyrope.net.Limits;
import dev.pyrope.net.Listeners;
import dev.pyrope.net.Protocol;
import dev.pyrope.net.netty.NettyEndpoint;
import dev.pyrope.net.netty.Transport;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;

/** Serves an {@link Instance} whose table a test has filled. */
public final class Loopback implements Protocol, Limits {
    private final Instance instance;

    private Loopback(Instance instance) {
        this.instance = instance;
    }

    public static Endpoint open(Instance instance) throws IOException {
        Loopback server = new Loopback(instance);
        List<InetSocketAddress> address = List.of(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        return NettyEndpoint.open(server, new Listeners(address, null, 0, 16), server, Transport.AUTO, 2);
    }

    @Override
    public Loop openLoop() {
        return new CommandLoop(instance);
    }

    @Override
    public byte[] refusal() {
        return new byte[0];
    }

    @Override
    public int maxConnections() {
        return 16;
    }

    @Override
    public long maxInput() {
        return 1 << 20;
    }

    @Override
    public long idleSeconds() {
        return 0;
    }

    @Override
    public int keepAliveSeconds() {
        return 0;
    }
}
