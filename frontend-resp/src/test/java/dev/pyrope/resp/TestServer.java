package dev.pyrope.resp;

import dev.pyrope.Store;
import dev.pyrope.net.Endpoint;
import dev.pyrope.net.Limits;
import dev.pyrope.net.Listeners;
import dev.pyrope.net.netty.NettyEndpoint;
import dev.pyrope.net.netty.Transport;
import dev.pyrope.resp.settings.Setting;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;

/** The protocol over a real store, on a loopback port. */
public final class TestServer implements AutoCloseable, Host, Settings, Limits {
    public final Store store;
    public final CountDownLatch shutdownRequested = new CountDownLatch(1);

    /** What happens during an attempt to move the listeners, which then fails. */
    public volatile Runnable whileListening = () -> {};

    private final Map<String, String> options =
            new ConcurrentHashMap<>(Map.of("databases", "16", "port", "0", "dir", "/données"));
    private final RespProtocol protocol;
    private final Endpoint endpoint;

    public TestServer() throws IOException {
        this(Store.builder().memory(256 << 20), 2);
    }

    public TestServer(Addon... addons) throws IOException {
        this(Store.builder().memory(256 << 20), 2, Map.of(), List.of(addons));
    }

    public TestServer(Store.Builder builder, int loops) throws IOException {
        this(builder, loops, Map.of());
    }

    /** With options for persistence, the builder needs a device. */
    public TestServer(Store.Builder builder, int loops, Map<String, String> persistence) throws IOException {
        this(builder, loops, persistence, List.of());
    }

    public TestServer(Store.Builder builder, int loops, Map<String, String> persistence, List<Addon> addons)
            throws IOException {
        Setting.all().forEach(setting -> options.put(setting.name(), setting.byDefault()));
        options.putAll(persistence);
        store = (persistence.isEmpty() ? builder : StorageSettings.of(options).applyTo(builder)).open();
        protocol = new RespProtocol(store, this, this, addons);
        List<InetSocketAddress> loopback = List.of(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        endpoint = NettyEndpoint.open(protocol, new Listeners(loopback, null, 0, 128), this, Transport.AUTO, loops);
    }

    public RespProtocol protocol() {
        return protocol;
    }

    public int port() {
        return ((InetSocketAddress) endpoint.addresses().get(0)).getPort();
    }

    public RespClient connect() throws IOException {
        return new RespClient(port());
    }

    @Override
    public void close() {
        endpoint.close();
        try (store) {
            protocol.close();
        }
    }

    @Override
    public String version() {
        return "1.2.3";
    }

    @Override
    public String configFile() {
        return "";
    }

    @Override
    public long machineMemory() {
        return 1L << 30;
    }

    @Override
    public Endpoint endpoint() {
        return endpoint;
    }

    @Override
    public void listenAsConfigured(boolean reloadsTls) throws IOException {
        whileListening.run();
        throw new IOException("the port is the system's choice");
    }

    @Override
    public void abort(String reason) {
        throw new AssertionError(reason);
    }

    @Override
    public void shutdown() {
        shutdownRequested.countDown();
    }

    @Override
    public Map<String, String> values() {
        return Map.copyOf(options);
    }

    @Override
    public Map<String, String> aliases() {
        return options.keySet().stream()
                .filter(name -> name.contains("listpack"))
                .collect(Collectors.toMap(name -> name.replace("listpack", "ziplist"), name -> name));
    }

    @Override
    public boolean isHidden(String name) {
        return false;
    }

    @Override
    public Access access(String name) {
        return name.equals("databases") || name.equals("dir") ? Access.IMMUTABLE : Access.MUTABLE;
    }

    @Override
    public void rewrite() throws IOException {
        throw new IOException("there is no file");
    }

    @Override
    public void set(Map<String, String> changes) throws Rejected {
        for (Map.Entry<String, String> change : changes.entrySet()) {
            if (change.getKey().matches("maxmemory|proto-max-bulk-len")
                    && !change.getValue().matches("\\d+")) {
                throw new Rejected(change.getKey(), "argument must be a memory value");
            }
        }
        Map<String, String> checked = new HashMap<>(changes);
        for (Setting<?> setting : Setting.all()) {
            try {
                checked.computeIfPresent(
                        setting.name(),
                        (name, text) ->
                                setting.parse(text) instanceof Boolean ? text : String.valueOf(setting.parse(text)));
            } catch (IllegalArgumentException invalid) {
                throw new Rejected(setting.name(), String.valueOf(invalid.getMessage()));
            }
        }
        options.putAll(checked);
    }

    @Override
    public int maxConnections() {
        return 1000;
    }

    @Override
    public long maxInput() {
        return 1L << 30;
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
