package dev.pyrope.resp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.pyrope.Store;
import dev.pyrope.net.Protocol;
import dev.pyrope.resp.commands.StandardCommands;
import dev.pyrope.resp.dispatch.CommandLoop;
import dev.pyrope.resp.dispatch.Instance;

/** Redis's protocol over a store. Close the endpoint first, then this, then the store. */
public final class RespProtocol implements Protocol, AutoCloseable {
    private final Instance instance;

    public RespProtocol(Store store, Settings settings, Host host) {
        instance = new Instance(store, Integer.parseInt(settings.values().getOrDefault("databases", "16")));
        StandardCommands.register(instance, settings, host);
    }

    @Override
    public Loop openLoop() {
        return new CommandLoop(instance);
    }

    @Override
    public byte[] refusal() {
        return "-ERR max number of clients reached\r\n".getBytes(US_ASCII);
    }

    /** Waits for the commands on the slow path, and ends their threads. */
    @Override
    public void close() {
        instance.close();
    }
}
