package dev.pyrope.resp.commands.pubsub;

import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.MAY_REPLICATE;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.PUBSUB;
import static dev.pyrope.resp.dispatch.Flag.STALE;
import static dev.pyrope.resp.dispatch.KeyFlag.NOT_KEY;
import static dev.pyrope.resp.push.Subscription.CHANNEL;
import static dev.pyrope.resp.push.Subscription.PATTERN;
import static dev.pyrope.resp.push.Subscription.SHARD_CHANNEL;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.resp.access.Permissions;
import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.push.Channels;
import dev.pyrope.resp.push.Mailbox;
import dev.pyrope.resp.push.Subscriber;
import dev.pyrope.resp.push.Subscription;
import dev.pyrope.resp.text.Glob;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;

/** Subscribing to channels, publishing on them, and asking who listens. */
public final class PubSubCommands {
    private PubSubCommands() {}

    public static void register(CommandTable table) {
        table.add(row("subscribe", -2, "channel...", "Listens to channels.")
                .flags(NOSCRIPT)
                .runs(call -> subscribe(call, CHANNEL)));
        table.add(row("psubscribe", -2, "pattern...", "Listens to the channels that match patterns.")
                .flags(NOSCRIPT)
                .runs(call -> subscribe(call, PATTERN)));
        table.add(row("ssubscribe", -2, "shardchannel...", "Listens to shard channels.")
                .flags(NOSCRIPT)
                .keysFrom(1, 1, NOT_KEY)
                .runs(call -> subscribe(call, SHARD_CHANNEL)));
        table.add(row("unsubscribe", -1, "[channel...]", "Stops listening to some channels, or all.")
                .flags(NOSCRIPT)
                .runs(call -> Subscriber.of(call).unsubscribe(call, CHANNEL)));
        table.add(row("punsubscribe", -1, "[pattern...]", "Stops listening to some patterns, or all.")
                .flags(NOSCRIPT)
                .runs(call -> Subscriber.of(call).unsubscribe(call, PATTERN)));
        table.add(row("sunsubscribe", -1, "[shardchannel...]", "Stops listening to some shard channels, or all.")
                .flags(NOSCRIPT)
                .keysFrom(1, 1, NOT_KEY)
                .runs(call -> Subscriber.of(call).unsubscribe(call, SHARD_CHANNEL)));
        table.add(row("publish", 3, "channel message", "Sends a message to a channel's subscribers.")
                .flags(FAST, MAY_REPLICATE)
                .runs(call ->
                        published(call, channels(call).publish(call.request().text(1), call.value(2)))));
        table.add(row("spublish", 3, "shardchannel message", "Sends a message to a shard channel's subscribers.")
                .flags(FAST, MAY_REPLICATE)
                .key(1, NOT_KEY)
                .runs(call -> published(
                        call, channels(call).publishToShard(call.request().text(1), call.value(2)))));

        Containers.add(table, "pubsub", "Tells who listens to channels.");
        table.add(row("pubsub|channels", -2, "[pattern]", "Lists the channels that have subscribers.")
                .runs(call -> list(call, CHANNEL)));
        table.add(row("pubsub|numpat", 2, "", "Counts the patterns that have subscribers.")
                .runs(call -> call.reply().integer(channels(call).names(PATTERN).size())));
        table.add(row("pubsub|numsub", -2, "[channel...]", "Counts each channel's subscribers.")
                .runs(call -> count(call, CHANNEL)));
        table.add(row("pubsub|shardchannels", -2, "[pattern]", "Lists the shard channels that have subscribers.")
                .runs(call -> list(call, SHARD_CHANNEL)));
        table.add(row("pubsub|shardnumsub", -2, "[shardchannel...]", "Counts each shard channel's subscribers.")
                .runs(call -> count(call, SHARD_CHANNEL)));
    }

    private static Command.Builder row(String name, int arity, String syntax, String summary) {
        return command(name, arity, syntax, summary).flags(PUBSUB, LOADING, STALE);
    }

    private static Channels channels(Call call) {
        return Channels.of(call.instance());
    }

    private static void subscribe(Call call, Subscription kind) {
        if (kind == SHARD_CHANNEL && call.inExec()) {
            throw new ErrorReply("ERR SSUBSCRIBE isn't allowed for a DENY BLOCKING client");
        }
        Subscriber.of(call).subscribe(call, kind);
        Permissions.confirmSubscriptions(call, kind);
    }

    /** A client that listens to itself gets the message before the count. */
    private static void published(Call call, long receivers) {
        Mailbox own = Mailbox.find(call.client());
        if (own != null) {
            own.writeAhead(call);
        }
        call.reply().integer(receivers);
    }

    private static void list(Call call, Subscription kind) {
        Request request = call.request();
        if (request.count() > 3) {
            throw new ErrorReply("ERR unknown subcommand or wrong number of arguments for '" + request.text(1)
                    + "'. Try PUBSUB HELP.");
        }
        Glob pattern = request.count() == 3 ? new Glob(request.bytes(2)) : null;
        call.reply()
                .bulks(channels(call).names(kind).stream()
                        .map(name -> name.getBytes(ISO_8859_1))
                        .filter(name ->
                                pattern == null || (name.length > 0 ? pattern.matches(name) : request.length(2) == 0))
                        .toList());
    }

    private static void count(Call call, Subscription kind) {
        Request request = call.request();
        call.reply().array(2 * (request.count() - 2));
        for (int index = 2; index < request.count(); index++) {
            call.reply().bulk(request, index);
            call.reply().integer(channels(call).subscribers(kind, request.text(index)));
        }
    }
}
