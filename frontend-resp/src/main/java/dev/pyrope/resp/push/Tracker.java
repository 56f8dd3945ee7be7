package dev.pyrope.resp.push;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Interceptor;
import dev.pyrope.resp.dispatch.Keys;
import dev.pyrope.resp.dispatch.Nested;
import dev.pyrope.resp.dispatch.PerClient;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.NavigableSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One client's part in {@link Tracking}. Its own commands change it, and any thread may read it or send through it.
 *
 * <p>A key is noted <em>before</em> it is read. A writer looks the key up while it holds the key's lock, so either it
 * finds the note or the read sees its change. The {@link Mailbox} keeps the invalidation behind the reply.
 */
public final class Tracker implements PerClient.State, Interceptor {
    private static final PerClient<Tracker> SLOT = new PerClient<>(Tracker::new);

    /** Which keys a client is told of. */
    public enum Mode {
        /** Those that it has read. */
        READS,
        /** Those that it has read right after CLIENT CACHING. */
        OPT_IN,
        /** Those that it has read at other times. */
        OPT_OUT,
        /** Those with one of its prefixes. */
        BROADCAST
    }

    /**
     * What CLIENT TRACKING chose.
     *
     * @param noLoop whether the client is spared the news of its own writes
     * @param redirect the id of the client that is told in its place, or 0
     */
    public record Choice(Mode mode, boolean noLoop, long redirect, NavigableSet<String> prefixes) {}

    private final Instance instance;
    private final Client client;
    private final Tracking tracking;
    private final Mailbox mailbox;
    private volatile @Nullable Choice choice;
    private volatile boolean redirectBroken;
    private boolean caching;
    private boolean ranClientCommand;

    /** Whether the keys of the present command are noted. A blocked command's next try goes by it too. */
    private boolean noting;

    /** The keys that the running script has declared. As in Redis 7.0, they stand for whatever it reads. */
    private List<String> declared = List.of();

    private boolean scriptHasRead;

    private Tracker(Instance instance, Client client) {
        this.instance = instance;
        this.client = client;
        tracking = Tracking.of(instance);
        mailbox = Mailbox.of(instance, client);
    }

    public static Tracker of(Call call) {
        return SLOT.of(call);
    }

    public static @Nullable Tracker find(Client client) {
        return SLOT.find(client);
    }

    /** Null while tracking is off. */
    public @Nullable Choice choice() {
        return choice;
    }

    /** Whether an invalidation has found the client that it was meant for gone. */
    public boolean isRedirectBroken() {
        return redirectBroken;
    }

    /** Whether CLIENT CACHING applies to the next command. */
    public boolean isCaching() {
        return caching;
    }

    public void cacheNext() {
        caching = true;
    }

    /** Starts, or changes the choice. That keeps every prefix which it had. */
    public void start(Choice chosen) {
        choice = chosen;
        redirectBroken = false;
        tracking.join(this, chosen.prefixes());
        client.interceptors().add(this);
    }

    public void stop() {
        Choice chosen = choice;
        if (chosen != null) {
            choice = null;
            redirectBroken = false;
            caching = false;
            client.interceptors().remove(this);
            tracking.leave(this, chosen.prefixes());
        }
    }

    @Override
    public void before(Call call, Command command) {
        Nested.Origin origin = call.origin();
        if (command.isScript()) {
            declared = wantsReads() ? keysOf(call, command) : List.of();
            scriptHasRead = false;
            noting = false;
        } else if (origin != null && origin.isScript()) {
            if (!scriptHasRead && readsKeys(command)) {
                scriptHasRead = true;
                declared.forEach(key -> tracking.note(key, this));
            }
        } else if (!call.isRetry()) {
            noting = readsKeys(command) && wantsReads();
        }
        if (noting) {
            note(call, command);
            VarHandle.fullFence(); // the read may take no lock, and must not move ahead of the note
        }
    }

    /**
     * A write between the note and the read has used the note up. The client may have seen that invalidation before
     * the reply, if it came on another connection, so the keys are noted again.
     */
    @Override
    public void after(Call call, Command command) {
        if (command.isScript()) {
            if (scriptHasRead) {
                declared.forEach(key -> tracking.note(key, this));
                tracking.trim(declared.size());
            }
            declared = List.of();
        } else if (noting && readsKeys(command)) {
            note(call, command);
            tracking.trim(call.request().count());
        }
        ranClientCommand = command.name().startsWith("client|");
    }

    @Override
    public void finish(Call call) {
        caching &= ranClientCommand || client.multi() != null;
        ranClientCommand = false;
    }

    @Override
    public void onReset() {
        stop();
    }

    @Override
    public void onDisconnect() {
        stop();
    }

    long id() {
        return client.id();
    }

    /** Whether the client is spared the news of a write by the client with this id. */
    boolean ignores(long writer) {
        Choice chosen = choice;
        return writer == client.id() && chosen != null && chosen.noLoop();
    }

    boolean isBroadcast() {
        Choice chosen = choice;
        return chosen != null && chosen.mode() == Mode.BROADCAST;
    }

    /** RESP2 has no pushes, so there only a subscriber that stands in for the client can be told. */
    void send(Invalidation invalidation) {
        Choice chosen = choice;
        if (chosen == null) {
            return;
        }
        Mailbox target = chosen.redirect() == 0 ? mailbox : standIn(chosen.redirect());
        if (target == null) {
            redirectBroken = true;
            if (client.version() > 2) {
                mailbox.post(brokenRedirect(chosen.redirect()));
            }
        } else if (target.client().version() > 2) {
            target.post(invalidation.asPush());
        } else if (chosen.redirect() != 0) {
            target.postIfSubscribed(invalidation.asMessage());
        }
    }

    private @Nullable Mailbox standIn(long id) {
        return instance.client(id)
                .filter(other -> !other.connection().isClosing())
                .map(other -> Mailbox.of(instance, other))
                .orElse(null);
    }

    private static boolean readsKeys(Command command) {
        return command.flags().contains(Flag.READONLY);
    }

    private boolean wantsReads() {
        Choice chosen = choice;
        return chosen != null
                && switch (chosen.mode()) {
                    case READS -> true;
                    case OPT_IN -> caching;
                    case OPT_OUT -> !caching;
                    case BROADCAST -> false;
                };
    }

    private void note(Call call, Command command) {
        Keys keys = command.findKeys(call.request());
        for (int key = 0; key < keys.size(); key++) {
            tracking.note(call.request().text(keys.index(key)), this);
        }
    }

    private static List<String> keysOf(Call call, Command command) {
        Keys keys = command.findKeys(call.request());
        return IntStream.range(0, keys.size())
                .mapToObj(key -> call.request().text(keys.index(key)))
                .toList();
    }

    private static Message brokenRedirect(long id) {
        return Message.of(Message.Form.PUSH_ONLY, 3, reply -> {
            reply.push(2);
            reply.bulk("tracking-redir-broken");
            reply.integer(id);
        });
    }
}
