package dev.pyrope.resp.dispatch;

import dev.pyrope.Keyspace;
import dev.pyrope.Store;
import dev.pyrope.Value;
import dev.pyrope.net.Connection;
import dev.pyrope.resp.blocking.Line;
import dev.pyrope.resp.blocking.WaitingRoom;
import dev.pyrope.resp.settings.LiveSettings;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What all the connections of one server share. Safe from any thread. */
public final class Instance implements AutoCloseable {
    private final Store store;
    private final List<Keyspace> databases;
    private final CommandTable table = new CommandTable();
    private final Counters counters = new Counters(table);
    private final LiveSettings settings = new LiveSettings();
    private final Hooks hooks = new Hooks();
    private final Scripts scripts = new Scripts(settings);
    private final Map<PerServer<?>, Object> attachments = new ConcurrentHashMap<>();

    @SuppressWarnings("ThreadLocalUsage") // a thread may work for several servers
    private final ThreadLocal<@Nullable Call> running = new ThreadLocal<>();

    private final Commits commits;
    private final SlowPath slowPath;
    private final ScriptThread scriptThread;
    private final WaitingRoom<Blocked> waitingRoom;
    private final WebGuard webGuard = new WebGuard();
    private final ConcurrentNavigableMap<Long, Client> clients = new ConcurrentSkipListMap<>();
    private final AtomicLong lastClientId = new AtomicLong();
    private volatile int maxStringLength = Value.MAX_LENGTH;

    /** Database N is the store's keyspace named "N". */
    public Instance(Store store, int databases) {
        this.store = store;
        commits = new Commits(store);
        slowPath = new SlowPath(this);
        scriptThread = new ScriptThread(this);
        waitingRoom = new WaitingRoom<>(store, this::onReady);
        this.databases = IntStream.range(0, databases)
                .mapToObj(number -> store.keyspace(keyspaceName(number)))
                .toList();
    }

    public Store store() {
        return store;
    }

    public List<Keyspace> databases() {
        return databases;
    }

    public CommandTable table() {
        return table;
    }

    public LiveSettings settings() {
        return settings;
    }

    public Hooks hooks() {
        return hooks;
    }

    public Scripts scripts() {
        return scripts;
    }

    /** The call that this thread is running, as a listener to the store may want to know. */
    public @Nullable Call running() {
        return running.get();
    }

    /** The clients that {@linkplain Client#isBlocked are blocked}. */
    public long blockedClients() {
        return clients().stream().filter(Client::isBlocked).count();
    }

    /** The blocked clients that have a timeout. */
    public long clientsWithTimeout() {
        return clients().stream().filter(Client::hasTimeout).count();
    }

    /** The connected clients, oldest first. */
    public Collection<Client> clients() {
        return clients.values();
    }

    public Optional<Client> client(long id) {
        return Optional.ofNullable(clients.get(id));
    }

    /** The longest argument, and the longest string that a command may build. */
    public int maxStringLength() {
        return maxStringLength;
    }

    public void maxStringLength(long bytes) {
        maxStringLength = (int) Math.min(bytes, Value.MAX_LENGTH);
    }

    /**
     * Ends the script thread, once the loops are closed. Returns false if a script won't stop, and so the store can
     * never be closed. What was logged before that script has then been synced.
     */
    public boolean tryEndScripts() {
        boolean hasEnded = scriptThread.tryClose();
        if (!hasEnded && commits.areLogged() && store.stats().failure().isEmpty()) {
            store.sync();
        }
        return hasEnded;
    }

    /** Waits for the commands on the slow path, and ends their threads. */
    @Override
    public void close() {
        tryEndScripts(); // first, because workers may be waiting for a script
        slowPath.close();
        waitingRoom.close();
        for (Object attachment : attachments.values()) {
            if (attachment instanceof PerServer.Resource resource) {
                resource.close();
            }
        }
    }

    public Counters counters() {
        return counters;
    }

    Map<PerServer<?>, Object> attachments() {
        return attachments;
    }

    void running(@Nullable Call call) {
        running.set(call);
    }

    Commits commits() {
        return commits;
    }

    ScriptThread scriptThread() {
        return scriptThread;
    }

    SlowPath slowPath() {
        return slowPath;
    }

    WaitingRoom<Blocked> waitingRoom() {
        return waitingRoom;
    }

    static String keyspaceName(int database) {
        return Integer.toString(database);
    }

    WebGuard webGuard() {
        return webGuard;
    }

    Client connect(Connection connection) {
        Client client = new Client(lastClientId.incrementAndGet(), connection);
        clients.put(client.id(), client);
        return client;
    }

    /** Takes a client off the list and ends its wait, as its connection closes. */
    public void forget(Client client) {
        client.forget();
        clients.remove(client.id());
    }

    private void onReady(Line<Blocked> line) {
        Call call = running();
        if (call == null) {
            slowPath.serveSoon(line);
        } else {
            call.aftermath().wake(line);
        }
    }
}
