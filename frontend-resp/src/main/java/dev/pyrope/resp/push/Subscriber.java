package dev.pyrope.resp.push;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Interceptor;
import dev.pyrope.resp.dispatch.PerClient;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One client's subscriptions. A confirmation goes through its {@link Mailbox}: into it before the client joins a topic,
 * and after it has left one. So no message comes outside the two. Safe from any thread.
 */
public final class Subscriber implements PerClient.State, Interceptor {
    private static final PerClient<Subscriber> SLOT = new PerClient<>(Subscriber::new);

    /** All that RESP2 allows a subscriber, which could not tell other replies from messages. */
    private static final Set<String> ALLOWED = Set.of(
            "subscribe",
            "psubscribe",
            "ssubscribe",
            "unsubscribe",
            "punsubscribe",
            "sunsubscribe",
            "ping",
            "quit",
            "reset");

    private final Client client;
    private final Channels channels;
    private final Mailbox mailbox;

    // Guarded by this.
    private final Map<Subscription, Set<String>> names = new EnumMap<>(Subscription.class);
    private boolean ended;

    private Subscriber(Instance instance, Client client) {
        this.client = client;
        channels = Channels.of(instance);
        mailbox = Mailbox.of(instance, client);
    }

    public static Subscriber of(Call call) {
        return SLOT.of(call);
    }

    public static @Nullable Subscriber find(Client client) {
        return SLOT.find(client);
    }

    /** Whether the client has a subscription of any kind. */
    public static boolean is(Client client) {
        Mailbox mailbox = Mailbox.find(client);
        return mailbox != null && mailbox.isSubscribed();
    }

    public synchronized int count(Subscription kind) {
        return names(kind).size();
    }

    /** Whether any subscription passes the test, which is given its kind and its name. */
    public synchronized boolean hasAny(BiPredicate<Subscription, String> test) {
        return names.entrySet().stream()
                .anyMatch(some -> some.getValue().stream().anyMatch(name -> test.test(some.getKey(), name)));
    }

    /** Subscribes to each of the request's arguments. */
    public synchronized void subscribe(Call call, Subscription kind) {
        for (int index = 1; index < call.request().count() && !ended; index++) {
            String name = call.request().text(index);
            boolean isNew = names(kind).add(name);
            confirm(call, kind, kind.subscribe(), name);
            updateMode();
            if (isNew) {
                channels.join(kind, name, mailbox);
            }
        }
        sendConfirmations(call);
    }

    /** Ends the subscriptions that the request names, or else all of this kind. */
    public synchronized void unsubscribe(Call call, Subscription kind) {
        Request request = call.request();
        List<String> chosen = new ArrayList<>(request.count() == 1 ? names(kind) : Set.of());
        for (int index = 1; index < request.count(); index++) {
            chosen.add(request.text(index));
        }
        List<Topic> left = new ArrayList<>();
        for (String name : chosen) { // all at once, so that publishers on other loops see little of the way there
            Topic topic = channels.leave(kind, name, mailbox);
            if (topic != null) {
                left.add(topic);
            }
        }
        for (String name : chosen) {
            names(kind).remove(name);
            updateMode();
            confirm(call, kind, kind.unsubscribe(), name);
        }
        if (chosen.isEmpty()) {
            confirm(call, kind, kind.unsubscribe(), null);
        }
        if (call.inExec()) { // what waits could come only after the confirmation, or inside the reply
            Set<Topic> sources = new HashSet<>(left);
            mailbox.backlog().drop(message -> message.isFromAnyOf(sources));
        }
        sendConfirmations(call);
    }

    @Override
    public void admit(Call call, Command command) {
        if (client.version() == 2 && !call.isRetry() && !ALLOWED.contains(command.name())) {
            throw new ErrorReply("ERR Can't execute '" + command.name()
                    + "': only (P|S)SUBSCRIBE / (P|S)UNSUBSCRIBE / PING / QUIT / RESET are allowed in this context");
        }
    }

    @Override
    public synchronized void onReset() {
        names.forEach((kind, all) -> all.forEach(name -> channels.leave(kind, name, mailbox)));
        names.clear();
        updateMode();
    }

    @Override
    public synchronized void onDisconnect() {
        ended = true;
        onReset();
    }

    private Set<String> names(Subscription kind) {
        return names.computeIfAbsent(kind, unused -> new LinkedHashSet<>());
    }

    private void updateMode() {
        boolean any = names.values().stream().anyMatch(some -> !some.isEmpty());
        if (any != mailbox.isSubscribed()) {
            mailbox.subscribed(any);
            if (any) {
                client.interceptors().add(this);
            } else {
                client.interceptors().remove(this);
            }
        }
    }

    /** Inside an EXEC the confirmations are part of its reply, and messages wait for the end of that anyway. */
    private void confirm(Call call, Subscription kind, String word, @Nullable String name) {
        int count = kind == Subscription.SHARD_CHANNEL
                ? count(kind)
                : count(Subscription.CHANNEL) + count(Subscription.PATTERN);
        Consumer<Reply> confirmation = reply -> {
            reply.push(3);
            reply.bulk(word);
            if (name == null) {
                reply.nil();
            } else {
                reply.bulk(name);
            }
            reply.integer(count);
        };
        if (call.inExec()) {
            confirmation.accept(call.reply());
        } else {
            mailbox.post(Message.of(Message.Form.EITHER, client.version(), confirmation));
        }
    }

    private void sendConfirmations(Call call) {
        if (!call.inExec()) {
            call.afterwards(() -> mailbox.writeAll(call.reply().output()));
        }
    }
}
