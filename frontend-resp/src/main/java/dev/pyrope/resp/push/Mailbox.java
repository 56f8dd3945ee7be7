package dev.pyrope.resp.push;

import dev.pyrope.net.Feed;
import dev.pyrope.net.Output;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Interceptor;
import dev.pyrope.resp.dispatch.PerClient;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The pushes on their way to one client. Any thread posts, and the client's loop takes them out in batches, as the
 * client has room. Two rules order them among the replies:
 *
 * <ul>
 *   <li>What was posted before a request is looked at comes before its reply. So once a write has been acknowledged to
 *       anyone, no later reply overtakes its message or invalidation.
 *   <li>What is posted once a command has begun comes after its reply, on whichever thread that is made.
 * </ul>
 */
public final class Mailbox implements PerClient.State, Interceptor {
    private static final PerClient<Mailbox> SLOT = new PerClient<>(Mailbox::new);

    /** A longer message is not copied for each client. */
    private static final int LONGEST_COPIED = 16 << 10;

    private final Client client;
    private final Postage postage;
    private final Backlog backlog;
    private final Arrears arrears;
    private final Feed feed = this::writeBatch;
    private volatile boolean subscribed;
    private volatile boolean spared;

    // Guarded by this.
    private boolean feeding;
    private boolean intercepting;
    private int listeners;

    // On the loop: the wait of a parked request, and the count of messages that it waits for.
    private @Nullable CompletableFuture<?> caughtUp;
    private long owed;

    private Mailbox(Instance instance, Client client) {
        this.client = client;
        postage = Postage.of(instance);
        backlog = new Backlog(postage.heapInUse());
        arrears = new Arrears(this, instance.settings());
    }

    /** The client's mailbox, made if there is none. */
    public static Mailbox of(Instance instance, Client client) {
        return SLOT.of(instance, client);
    }

    public static @Nullable Mailbox find(Client client) {
        return SLOT.find(client);
    }

    /** Posts a status to those that still {@link #listen}. The writer gives it with its marker and line end. */
    public static void postLine(Collection<Mailbox> receivers, Consumer<Output> writer) {
        Message line = Message.of(Message.Form.LINE, 2, reply -> writer.accept(reply.output()));
        receivers.forEach(receiver -> receiver.postIfListening(line));
    }

    public int waitingMessages() {
        return backlog.size();
    }

    /** The bytes here and in the connection. */
    public long unsentBytes() {
        return backlog.bytes() + client.connection().pendingOutput();
    }

    /** Whether the client has a subscription of any kind. */
    public boolean isSubscribed() {
        return subscribed;
    }

    /** Whether the client is one of the last to be closed when pushes take too much of the heap. */
    public boolean isSpared() {
        return spared;
    }

    public void spare(boolean spared) {
        this.spared = spared;
    }

    /**
     * The client starts, or stops, to wait for pushes. Meanwhile its silence is no reason to close it, and this comes
     * before each interceptor that it adds.
     */
    public synchronized void listen(boolean starts) {
        listeners += starts ? 1 : -1;
        client.connection().keepWhileIdle(listeners > 0);
        intercept(true);
    }

    /** Writes what waits ahead of the call's reply, as far as that is cheap and the reply will be kept. */
    public void writeAhead(Call call) {
        if (!call.inExec() && !Silence.mayDropReply(call)) {
            Output output = call.reply().output();
            long last = backlog.arrived();
            for (Message message; !output.isFull() && (message = backlog.take(last, LONGEST_COPIED)) != null; ) {
                write(message, output);
            }
        }
    }

    /** Drops what waits and all that is posted later, for a client that is leaving. */
    public void close() {
        backlog.close();
    }

    /** Closes the connection, and logs why. */
    public void disconnect(String reason) {
        if (backlog.close()) {
            client.connection().close();
            Postage.reportClosure(client, reason);
        }
    }

    @Override
    public void admit(Call call, Command command) {
        if (call.isRetry() || !call.isOnLoop() || call.origin() != null) {
            return;
        }
        if (caughtUp != null) { // it has waited once, and a steady stream must not keep it out
            caughtUp = null;
        } else if (backlog.size() == 0) {
            stopInterceptingIfIdle();
        } else {
            owed = backlog.arrived();
            writeAhead(call);
            if (backlog.gone() < owed) {
                caughtUp = new CompletableFuture<>();
                call.park(caughtUp);
            }
        }
    }

    /** Drops what has come since RESET was looked at, which a client that no longer listens could take for a reply. */
    public void clear() {
        backlog.drop(message -> true);
    }

    @Override
    public void onDisconnect() {
        close();
    }

    /** Returns false if the client is leaving. */
    boolean post(Message message) {
        if (client.connection().isClosing() || !backlog.add(message)) {
            return false;
        }
        startFeeding();
        arrears.check();
        postage.afterPost(backlog.bytes(), message.length());
        return true;
    }

    /** Posts to a subscriber. It can't cross the confirmation that takes a RESP2 client in or out of that mode. */
    synchronized void postIfSubscribed(Message message) {
        if (subscribed) {
            post(message);
        }
    }

    synchronized void subscribed(boolean now) {
        if (subscribed != now) {
            subscribed = now;
            listen(now);
        }
    }

    /** On the loop, between replies: writes all that waits, however much. */
    void writeAll(Output output) {
        long last = backlog.arrived();
        for (Message message; (message = backlog.take(last, Integer.MAX_VALUE)) != null; ) {
            write(message, output);
        }
    }

    Backlog backlog() {
        return backlog;
    }

    Client client() {
        return client;
    }

    private synchronized void postIfListening(Message message) {
        if (listeners > 0) {
            post(message);
        }
    }

    private synchronized void startFeeding() {
        intercept(true);
        if (!feeding) {
            feeding = true;
            client.connection().pull(feed);
        }
    }

    private synchronized boolean goOnFeeding() {
        feeding = backlog.size() > 0;
        return feeding;
    }

    private synchronized void stopInterceptingIfIdle() {
        intercept(listeners > 0 || backlog.size() > 0);
    }

    private void intercept(boolean wanted) {
        if (wanted && !intercepting) {
            client.interceptors().add(this);
        } else if (!wanted && intercepting) {
            client.interceptors().remove(this);
        }
        intercepting = wanted;
    }

    private boolean writeBatch(Output output, Consumer<ByteBuffer> uncopied) {
        // Read first, so that it counts nothing from a command that begins after the test.
        long last = backlog.arrived();
        if (client.isBusy()) {
            client.send(afterReply -> client.connection().pull(feed));
            return false;
        }
        long written = 0;
        for (Message message; written < Feed.BATCH && (message = backlog.take(last, Integer.MAX_VALUE)) != null; ) {
            if (message.length() > LONGEST_COPIED && message.suits(client.version())) {
                message.lend(output, client.version(), uncopied);
            } else {
                write(message, output);
            }
            written += message.length();
        }
        if (caughtUp != null && backlog.gone() >= owed) {
            caughtUp.complete(null);
        }
        arrears.check();
        return goOnFeeding();
    }

    private void write(Message message, Output output) {
        if (message.suits(client.version())) {
            message.write(output, client.version());
        }
    }
}
