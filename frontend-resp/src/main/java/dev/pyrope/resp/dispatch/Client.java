package dev.pyrope.resp.dispatch;

import dev.pyrope.StoreSession;
import dev.pyrope.Watch;
import dev.pyrope.net.Connection;
import org.jspecify.annotations.Nullable;

/**
 * One connection's state. It belongs to the connection's event loop, which lends it to a worker while the connection is
 * suspended. Other threads may read it, as CLIENT LIST does, and then see recent values.
 */
public final class Client {
    private static final int NO_COMMAND = -1;

    private final long id;
    private final Connection connection;
    private final long connectedAt = System.currentTimeMillis();
    private long activeAt = connectedAt;
    private int lastCommand = NO_COMMAND;
    private int database;
    private int version = 2;
    private String name = "";
    private boolean closing;
    private @Nullable Multi multi;
    private @Nullable Watch watch;

    // Guarded by this. They settle who closes the watch if the connection ends while a worker has the client.
    private boolean lent;
    private boolean disconnected;

    Client(long id, Connection connection) {
        this.id = id;
        this.connection = connection;
    }

    public long id() {
        return id;
    }

    public Connection connection() {
        return connection;
    }

    /** In milliseconds since 1970. */
    public long connectedAt() {
        return connectedAt;
    }

    /** When input last arrived, in milliseconds since 1970. */
    public long activeAt() {
        return activeAt;
    }

    /** The command that is running, or ran last. */
    public @Nullable Command lastCommand(CommandTable table) {
        int last = lastCommand;
        return last == NO_COMMAND ? null : table.withId(last);
    }

    public int database() {
        return database;
    }

    public void database(int database) {
        this.database = database;
    }

    /** The protocol's version, 2 or 3. */
    public int version() {
        return version;
    }

    /** Empty if the client has not named itself. */
    public String name() {
        return name;
    }

    public void name(String name) {
        this.name = name;
    }

    /** The commands queued since MULTI, or null outside it. */
    public @Nullable Multi multi() {
        return multi;
    }

    public void startMulti() {
        multi = new Multi(database);
    }

    /** Leaves MULTI and stops watching. */
    public void discard() {
        multi = null;
        unwatch();
    }

    /** The client's watch, made if there is none. */
    public Watch watch(StoreSession session) {
        if (watch == null) {
            watch = session.newWatch();
        }
        return watch;
    }

    public void unwatch() {
        if (watch != null) {
            watch.close();
            watch = null;
        }
    }

    @Nullable
    Watch currentWatch() {
        return watch;
    }

    void version(int version) {
        this.version = version;
    }

    void touch() {
        activeAt = System.currentTimeMillis();
    }

    void runs(Command command) {
        lastCommand = command.id();
    }

    /** Whether the connection is to close once the present reply is sent. */
    boolean isClosing() {
        return closing;
    }

    /** For a postponed reply. A running command uses {@link Call#closeAfterReply}. */
    public void closeAfterReply() {
        closing = true;
    }

    synchronized void lend() {
        lent = true;
    }

    synchronized void giveBack() {
        lent = false;
        if (disconnected) {
            discard();
        }
    }

    synchronized void disconnect() {
        disconnected = true;
        if (!lent) {
            discard();
        }
    }
}
