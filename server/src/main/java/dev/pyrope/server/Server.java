package dev.pyrope.server;

import static dev.pyrope.server.Options.COMPRESSION;
import static dev.pyrope.server.Options.DIR;
import static dev.pyrope.server.Options.INDEX;
import static dev.pyrope.server.Options.INDEX_MAX_SIZE;
import static dev.pyrope.server.Options.INDEX_RESIZE_FREQ;
import static dev.pyrope.server.Options.INDEX_RESIZE_THRESHOLD;
import static dev.pyrope.server.Options.IO_THREADS;
import static dev.pyrope.server.Options.MEMORY;
import static dev.pyrope.server.Options.PAGE;
import static dev.pyrope.server.Options.TRANSPORT;

import dev.pyrope.ObjectType;
import dev.pyrope.Store;
import dev.pyrope.lua.LuaAddon;
import dev.pyrope.net.Endpoint;
import dev.pyrope.net.Listeners;
import dev.pyrope.net.netty.NettyEndpoint;
import dev.pyrope.resp.Addon;
import dev.pyrope.resp.Host;
import dev.pyrope.resp.RespProtocol;
import dev.pyrope.resp.StorageSettings;
import dev.pyrope.resp.modules.LoadedModule;
import dev.pyrope.server.startup.Hosts;
import dev.pyrope.server.startup.Log;
import dev.pyrope.server.startup.Machine;
import dev.pyrope.server.startup.PidFile;
import dev.pyrope.server.startup.Service;
import dev.pyrope.server.startup.StartFailure;
import dev.pyrope.server.startup.StopSignal;
import dev.pyrope.server.startup.TextFile;
import dev.pyrope.server.startup.Version;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import javax.net.ssl.SSLException;

/** Opens the store, then the protocol, then the sockets, and closes them in the opposite order. */
final class Server implements Host, Service {
    private final Configuration configuration;
    private final Log log;
    private final StopSignal stop = new StopSignal();
    private final String version = Version.number();

    /** A client can be served before the call that opens the endpoint has returned. */
    private final CompletableFuture<Endpoint> endpoint = new CompletableFuture<>();

    private volatile boolean hasOpenedStore;
    private volatile BooleanSupplier needsLogin = () -> false;

    private Server(Configuration configuration, Log log) {
        this.configuration = configuration;
        this.log = log;
    }

    /** The server that the arguments of {@code pyrope server} describe. It takes over the process's logging. */
    static Server of(List<String> arguments, PrintStream out) throws StartFailure {
        Configuration configuration = Configuration.parse(arguments, Machine.current());
        Optional<Path> file = placeOf(Options.LOGFILE, configuration);
        Log log = new Log(file.isPresent() ? LogFile.open(file.get()) : out, () -> configuration.get(Options.LOGLEVEL));
        log.captureLibraries();
        return new Server(configuration, log);
    }

    @Override
    public void run() throws StartFailure, InterruptedException {
        Listeners listeners = Addresses.listeners(configuration);
        loadTls();
        StorageSettings storage = StorageSettings.of(configuration.values());
        List<LoadedModule> modules = configuration.modules().load();
        try (PidFile pidFile = new PidFile(log);
                Store store = openStore(storage, LoadedModule.typesOf(modules))) {
            hasOpenedStore = true;
            if (!stop.isRaised()) {
                serve(store, storage, listeners, pidFile, modules);
            }
        }
    }

    @Override
    public boolean hasOpenedStore() {
        return hasOpenedStore;
    }

    @Override
    public String version() {
        return version;
    }

    @Override
    public String configFile() {
        return configuration.file();
    }

    @Override
    public long machineMemory() {
        return configuration.machine().memory();
    }

    @Override
    public Endpoint endpoint() {
        return endpoint.join();
    }

    @Override
    public void listenAsConfigured(boolean reloadsTls) throws IOException {
        try {
            Listeners listeners = Addresses.listeners(configuration);
            if (reloadsTls) {
                configuration.tls().reload(() -> endpoint().moveTo(listeners));
            } else {
                endpoint().moveTo(listeners);
            }
            noteExposure(listeners);
            log.notice("Listening on " + describe(endpoint()));
        } catch (IOException | StartFailure failure) {
            log.warning("The listeners stay as they were: " + failure.getMessage());
            throw failure instanceof SSLException tls ? tls : new IOException(failure);
        }
    }

    @Override
    public void abort(String reason) {
        log.warning(reason);
        Runtime.getRuntime().halt(1);
    }

    @Override
    public void shutdown() {
        stop.raise();
    }

    private void serve(
            Store store, StorageSettings storage, Listeners listeners, PidFile pidFile, List<LoadedModule> modules)
            throws StartFailure, InterruptedException {
        long keys = store.stats().keys();
        List<Addon> addons = new ArrayList<>(List.of(new LuaAddon()));
        addons.addAll(modules); // last, so that a clash of names is theirs to report
        try (RespProtocol protocol = new RespProtocol(store, configuration, this, addons);
                Endpoint opened = listen(protocol, listeners)) {
            needsLogin = protocol::needsLogin;
            endpoint.complete(opened);
            placeOf(Options.PIDFILE, configuration).ifPresent(pidFile::write);
            announce(
                    opened,
                    listeners,
                    "Found " + keys + " keys in " + configuration.get(DIR) + "; " + promise(storage));
            stop.await();
            log.notice("Stopping");
        } catch (UncheckedIOException failure) {
            throw new StartFailure(failure);
        }
    }

    /** The file that an option names, if any. If it lies right in {@code dir}, that is made. */
    private static Optional<Path> placeOf(Option<String> option, Configuration configuration) throws StartFailure {
        if (configuration.get(option).isEmpty()) {
            return Optional.empty();
        }
        Path directory = configuration.redisDirectory();
        Path file = directory.resolve(configuration.get(option)).normalize();
        try {
            if (directory.equals(file.getParent()) && !Files.exists(directory)) {
                Files.createDirectories(directory);
            }
        } catch (IOException failure) {
            throw new StartFailure("can't make " + directory + ": " + TextFile.reason(failure));
        }
        return Optional.of(file);
    }

    private void loadTls() throws StartFailure {
        try {
            configuration.tls().load();
        } catch (SSLException failure) {
            throw new StartFailure(failure);
        }
    }

    private Store openStore(StorageSettings storage, List<ObjectType<?>> types) throws StartFailure {
        try {
            Store.Builder builder = storage.applyTo(Store.builder())
                    .directory(Path.of(configuration.get(DIR)))
                    .compression(configuration.get(COMPRESSION).equals("lz4"))
                    .memory(configuration.get(MEMORY))
                    .indexResizeThreshold(configuration.get(INDEX_RESIZE_THRESHOLD))
                    .indexResizeInterval(Duration.ofSeconds(configuration.get(INDEX_RESIZE_FREQ)));
            ifGiven(PAGE, builder::pageSize);
            ifGiven(INDEX, builder::indexSize);
            ifGiven(INDEX_MAX_SIZE, builder::indexMaxSize);
            types.forEach(builder::objectType);
            return builder.open();
        } catch (IllegalArgumentException invalid) {
            throw new StartFailure(invalid);
        }
    }

    private void ifGiven(Option<Long> size, LongConsumer setter) {
        if (configuration.get(size) != 0) {
            setter.accept(configuration.get(size));
        }
    }

    private Endpoint listen(RespProtocol protocol, Listeners listeners) throws StartFailure {
        try {
            return NettyEndpoint.open(
                    protocol, listeners, configuration, configuration.get(TRANSPORT), configuration.get(IO_THREADS));
        } catch (IOException failure) {
            throw new StartFailure(failure);
        }
    }

    private void announce(Endpoint opened, Listeners listeners, String data) {
        log.notice(Version.banner()
                + ", memory " + (configuration.get(MEMORY) >> 20) + "mb"
                + ", transport " + opened.transport()
                + ", io-threads " + configuration.get(IO_THREADS));
        log.notice(data);
        configuration.warnings().forEach(log::warning);
        noteExposure(listeners);
        log.notice("Ready to accept connections on " + describe(opened));
    }

    private void noteExposure(Listeners listeners) {
        if (!Addresses.reachBeyondLoopback(listeners) || needsLogin.getAsBoolean()) {
            return;
        }
        log.warning(
                configuration.get(Options.PROTECTED_MODE)
                        ? "There is no password, so protected mode refuses other machines; set requirepass to let them in"
                        : "There is no password, so every machine that can reach this one can read and change the data");
    }

    private String describe(Endpoint endpoint) {
        return endpoint.addresses().stream()
                .map(address -> Hosts.describe(address) + (isSecured(address) ? " (TLS)" : ""))
                .collect(Collectors.joining(", "));
    }

    private boolean isSecured(SocketAddress address) {
        return address instanceof InetSocketAddress tcp && tcp.getPort() == configuration.get(TlsOptions.PORT);
    }

    private static String promise(StorageSettings storage) {
        return switch (storage.durability()) {
            case NONE -> "writes are kept only by SAVE";
            case CHECKPOINTS -> "writes are kept by the save rules, and on stopping";
            case BACKGROUND_SYNC -> "writes are logged, and synced each second";
            case ALWAYS_SYNC -> "writes are logged, and synced before their replies";
        };
    }
}
