package dev.pyrope.resp.dispatch;

import dev.pyrope.StoreSession;
import dev.pyrope.Watch;
import dev.pyrope.net.Connection;
import dev.pyrope.net.Output;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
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
    private boolean watchSpoilt;
    private volatile boolean inputRestricted;

    private final Interceptors interceptors = new Interceptors();
    private volatile PerClient.@Nullable State[] attachments = {};
    private volatile boolean parked;
    private volatile @Nullable Blocked blocked;
    private volatile boolean forgotten;

    // Guarded by this. They settle who cleans up if the connection ends while other threads have the client.
    private int lent;
    private boolean disconnected;
    private boolean cleanedUp;

    // Guarded by this: the replies that other threads are making, and the messages that must not overtake them.
    private int repliesDue;
    private @Nullable Queue<Consumer<Output>> heldMessages;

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

    /** Those that see only this client's commands. They come before the server's. */
    public Interceptors interceptors() {
        return interceptors;
    }

    /**
     * From any thread: has the client's loop write a message. Those of one thread stay in order, and none overtakes the
     * reply to a command that has begun to run, wherever it runs.
     */
    public void send(Consumer<Output> message) {
        connection.execute(output -> {
            if (!holdBack(message)) {
                message.accept(output);
            }
        });
    }

    /** Whether the client waits in a blocking command, or is {@linkplain Call#park parked}. */
    public boolean isBlocked() {
        return parked || blocked != null;
    }

    /** Whether another thread is making the client's next reply. What is {@linkplain #send sent} meanwhile follows it. */
    public synchronized boolean isBusy() {
        return repliesDue > 0;
    }

    /**
     * From any thread: ends the wait of a blocking command, and tells whether there was one that nothing else ended first.
     *
     * @param error the reply, or null for that of a timeout
     */
    public CompletableFuture<Boolean> unblock(@Nullable String error) {
        Blocked waiting = blocked;
        return waiting == null ? CompletableFuture.completedFuture(false) : waiting.unblock(error);
    }

    /** Leaves MULTI, stops watching, and resets each feature's state. */
    public void reset() {
        discard();
        forEach(attachments, PerClient.State::onReset);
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

    /** Makes the next EXEC fail as if a watched key had changed. */
    public void spoilWatch() {
        watchSpoilt = true;
    }

    /** From any thread: holds the client to requests as small as those that authenticate it, or lets it send any. */
    public void restrictInput(boolean restricted) {
        inputRestricted = restricted;
    }

    public void unwatch() {
        watchSpoilt = false;
        if (watch != null) {
            watch.close();
            watch = null;
        }
    }

    @Nullable
    Watch currentWatch() {
        return watch;
    }

    boolean isWatchSpoilt() {
        return watchSpoilt;
    }

    boolean isInputRestricted() {
        return inputRestricted;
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

    void blocked(@Nullable Blocked blocked) {
        this.blocked = blocked;
    }

    boolean hasTimeout() {
        Blocked waiting = blocked;
        return waiting != null && waiting.hasTimeout();
    }

    boolean isForgotten() {
        return forgotten;
    }

    void forget() {
        forgotten = true;
        Blocked waiting = blocked;
        if (waiting != null) {
            waiting.cancel();
        }
    }

    void parked(boolean parked) {
        this.parked = parked;
    }

    PerClient.@Nullable State attached(int slot) {
        PerClient.@Nullable State[] all = attachments;
        return slot < all.length ? all[slot] : null;
    }

    void attachIfAbsent(int slot, PerClient.State state) {
        synchronized (this) {
            if (attached(slot) != null) {
                return;
            }
            PerClient.@Nullable State[] all = Arrays.copyOf(attachments, Math.max(attachments.length, slot + 1));
            all[slot] = state;
            attachments = all;
            if (!cleanedUp) {
                return;
            }
        }
        state.onDisconnect();
    }

    /** Another thread is to make a reply. {@link #giveBack} and {@link #replied} must follow. */
    synchronized void lend() {
        lent++;
        repliesDue++;
    }

    /** Like {@link #lend}, unless nobody is left to take the reply. */
    synchronized boolean tryLend() {
        if (forgotten || connection.isClosing()) {
            return false;
        }
        lend();
        return true;
    }

    /** Ends a loan after which the client is blocked. The output holds no reply, but perhaps pushes. */
    void giveBackUnanswered(Output pushes) {
        giveBack();
        synchronized (this) {
            if (heldMessages == null && pushes.position() == 0) {
                repliesDue--;
                return;
            }
        }
        connection.execute(output -> {
            output.takeFrom(pushes);
            replied(output);
        });
    }

    void giveBack() {
        synchronized (this) {
            if (--lent > 0 || !disconnected) {
                return;
            }
        }
        cleanUp();
    }

    /** On the loop: the reply that was due is written, so the messages that waited for it can be. */
    void replied(Output output) {
        Queue<Consumer<Output>> due;
        synchronized (this) {
            if (--repliesDue > 0 || heldMessages == null) {
                return;
            }
            due = heldMessages;
            heldMessages = null;
        }
        due.forEach(message -> message.accept(output));
    }

    void disconnect() {
        synchronized (this) {
            disconnected = true;
            if (lent > 0) {
                return;
            }
        }
        cleanUp();
    }

    private synchronized boolean holdBack(Consumer<Output> message) {
        if (repliesDue == 0) {
            return false;
        }
        if (heldMessages == null) {
            heldMessages = new ArrayDeque<>();
        }
        return heldMessages.add(message);
    }

    private void cleanUp() {
        discard();
        PerClient.@Nullable State[] states;
        synchronized (this) {
            cleanedUp = true;
            states = attachments;
        }
        forEach(states, PerClient.State::onDisconnect);
    }

    private static void forEach(PerClient.@Nullable State[] states, Consumer<PerClient.State> action) {
        for (PerClient.State state : states) {
            if (state != null) {
                action.accept(state);
            }
        }
    }
}
