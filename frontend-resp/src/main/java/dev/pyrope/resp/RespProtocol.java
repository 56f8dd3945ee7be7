package dev.pyrope.resp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.pyrope.Store;
import dev.pyrope.net.Protocol;

/** Redis's protocol over a store. Close the endpoint first, then this, then the store. */
public final class RespProtocol implements Protocol, AutoCloseable {
    public RespProtocol(Store store, Settings settings, Host host) {}

    @Override
    public Loop openLoop() {
        throw new UnsupportedOperationException("no commands are defined");
    }

    @Override
    public byte[] refusal() {
        return "-ERR max number of clients reached\r\n".getBytes(US_ASCII);
    }

    /** Waits for the commands on the slow path, and ends their threads. */
    @Override
    public void close() {}
}
