package dev.pyrope.resp.dispatch;

import dev.pyrope.Keyspace;
import dev.pyrope.Store;
import dev.pyrope.Value;
import dev.pyrope.net.Connection;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** What all the connections of one server share. Safe from any thread. */
public final class Instance implements AutoCloseable {
    private final Store store;
    private final List<Keyspace> databases;
    private final CommandTable table = new CommandTable();
    private final Counters counters = new Counters();
    private final Commits commits;
    private final SlowPath slowPath;
    private final WebGuard webGuard = new WebGuard();
    private final ConcurrentNavigableMap<Long, Client> clients = new ConcurrentSkipListMap<>();
    private final AtomicLong lastClientId = new AtomicLong();
    private volatile int maxStringLength = Value.MAX_LENGTH;

    /** Database N is the store's keyspace named "N". */
    public Instance(Store store, int databases) {
        this.store = store;
        commits = new Commits(store);
        slowPath = new SlowPath(commits);
        this.databases = IntStream.range(0, databases)
                .mapToObj(number -> store.keyspace(Integer.toString(number)))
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

    /** Waits for the commands on the slow path, and ends their threads. */
    @Override
    public void close() {
        slowPath.close();
    }

    Counters counters() {
        return counters;
    }

    Commits commits() {
        return commits;
    }

    SlowPath slowPath() {
        return slowPath;
    }

    WebGuard webGuard() {
        return webGuard;
    }

    Client connect(Connection connection) {
        Client client = new Client(lastClientId.incrementAndGet(), connection);
        clients.put(client.id(), client);
        return client;
    }

    /** Takes a client off the list, as its connection closes. */
    public void forget(Client client) {
        clients.remove(client.id());
    }
}
