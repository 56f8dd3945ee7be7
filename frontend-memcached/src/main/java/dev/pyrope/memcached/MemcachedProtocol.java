package dev.pyrope.memcached;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.pyrope.memcached.dispatch.Instance;
import dev.pyrope.net.Protocol;

/** memcached's protocols over an engine, for any number of endpoints. Close those first, then this, then the engine. */
public final class MemcachedProtocol implements Protocol, AutoCloseable {
    private final Instance instance;

    /**
     * Sets aside cas tokens for this run, which a durable engine has to sync.
     *
     * @throws dev.pyrope.StorageException if that fails
     * @throws IllegalStateException if the engine holds items of a newer format
     */
    public MemcachedProtocol(Backend backend, Settings settings, Host host) {
        instance = new Instance(backend, settings, host);
    }

    @Override
    public Loop openLoop() {
        return instance.openLoop();
    }

    @Override
    public byte[] refusal() {
        return "ERROR Too many open connections\r\n".getBytes(US_ASCII);
    }

    /** Waits for the commands on the slow path, and ends their threads. */
    @Override
    public void close() {
        instance.close();
    }
}
