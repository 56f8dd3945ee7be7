package dev.pyrope.resp.commands.stream;

import static dev.pyrope.resp.commands.stream.Streams.row;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;

import dev.pyrope.Slice;
import dev.pyrope.objects.StreamConsumer;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamGroup.Pending;
import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** XINFO. */
final class InfoCommands {
    /** The pairs that {@link #counts} writes. */
    private static final int COUNTS = 7;

    private static final long DEFAULT_COUNT = 10;

    private InfoCommands() {}

    static void register(CommandTable table) {
        Containers.add(table, "xinfo", "Reports on a stream.", Category.STREAM);
        table.add(report("stream", -3, "key [FULL [COUNT count]]", "Describes a stream.")
                .runs(reading(InfoCommands::stream)));
        table.add(report("groups", 3, "key", "Describes a stream's groups.").runs(reading(InfoCommands::groups)));
        table.add(report("consumers", 4, "key group", "Describes a group's consumers.")
                .tips("nondeterministic_output")
                .runs(reading(InfoCommands::consumers)));
    }

    private static Command.Builder report(String name, int arity, String syntax, String summary) {
        return row("xinfo|" + name, arity, syntax, summary).flags(READONLY).key(2, RO, ACCESS);
    }

    private static Command.Action reading(BiConsumer<Call, StreamValue> report) {
        return call -> Streams.read(call, 2, stream -> {
            Streams.requireKey(stream);
            report.accept(call, stream);
        });
    }

    private static void groups(Call call, StreamValue stream) {
        Reply reply = call.reply();
        reply.array(stream.groupCount());
        for (StreamGroup group : stream.groups()) {
            reply.map(6);
            name(reply, group.name());
            reply.entry("consumers", group.consumerCount());
            reply.entry("pending", group.pendingCount());
            progress(reply, group);
        }
    }

    private static void consumers(Call call, StreamValue stream) {
        Reply reply = call.reply();
        StreamGroup group = Streams.subcommandGroup(call, stream);
        reply.array(group.consumerCount());
        for (StreamConsumer consumer : group.consumers()) {
            reply.map(3);
            name(reply, consumer.name());
            reply.entry("pending", consumer.pendingCount());
            reply.entry("idle", Math.max(0, call.session().now() - consumer.seenAt()));
        }
    }

    private static void stream(Call call, StreamValue stream) {
        if (call.request().count() == 3) {
            outline(call.reply(), stream);
        } else {
            full(call.reply(), stream, limit(call.request()));
        }
    }

    private static long limit(Request request) {
        boolean hasCount = request.count() == 6 && request.is(4, "count");
        if (!request.is(3, "full") || (request.count() != 4 && !hasCount)) {
            throw Streams.subcommandSyntax(request);
        }
        long count = hasCount ? request.integer(5) : DEFAULT_COUNT;
        return count == 0 ? Long.MAX_VALUE : count < 0 ? DEFAULT_COUNT : count;
    }

    private static void outline(Reply reply, StreamValue stream) {
        reply.map(COUNTS + 3);
        counts(reply, stream);
        reply.entry("groups", stream.groupCount());
        reply.bulk("first-entry");
        if (!Streams.entry(reply, stream, stream.firstId())) {
            reply.nil();
        }
        reply.bulk("last-entry");
        if (!Streams.entry(reply, stream, stream.lastId())) {
            reply.nil();
        }
    }

    private static void full(Reply reply, StreamValue stream, long limit) {
        reply.map(COUNTS + 2);
        counts(reply, stream);
        reply.bulk("entries");
        Streams.range(reply, stream, StreamId.MIN, StreamId.MAX, limit);
        reply.bulk("groups");
        reply.array(stream.groupCount());
        for (StreamGroup group : stream.groups()) {
            reply.map(7);
            name(reply, group.name());
            progress(reply, group);
            pending(reply, group.pendingCount(), limit, group::pendingAfter, true);
            reply.bulk("consumers");
            reply.array(group.consumerCount());
            for (StreamConsumer consumer : group.consumers()) {
                reply.map(4);
                name(reply, consumer.name());
                reply.entry("seen-time", consumer.seenAt());
                pending(reply, consumer.pendingCount(), limit, consumer::pendingAfter, false);
            }
        }
    }

    private static void counts(Reply reply, StreamValue stream) {
        reply.entry("length", stream.size());
        reply.entry("radix-tree-keys", stream.blockCount());
        reply.entry("radix-tree-nodes", stream.blockCount() + 1L); // a node for each block, and the tree itself
        reply.entry("last-generated-id", stream.lastAddedId().toString());
        reply.entry("max-deleted-entry-id", stream.maxRemovedId().toString());
        reply.entry("entries-added", stream.entriesAdded());
        reply.entry("recorded-first-entry-id", stream.firstId().toString());
    }

    /** Three pairs. */
    private static void progress(Reply reply, StreamGroup group) {
        reply.entry("last-delivered-id", group.lastDeliveredId().toString());
        reply.bulk("entries-read");
        if (group.entriesRead() == StreamGroup.UNKNOWN) {
            reply.nil();
        } else {
            reply.integer(group.entriesRead());
        }
        reply.bulk("lag");
        group.lag().ifPresentOrElse(reply::integer, reply::nil);
    }

    /** Two pairs. */
    private static void pending(
            Reply reply, long count, long limit, Function<StreamId, @Nullable Pending> after, boolean withConsumer) {
        reply.entry("pel-count", count);
        reply.bulk("pending");
        int listed = (int) Math.min(count, limit);
        reply.array(listed);
        StreamId id = StreamId.MIN;
        for (int left = listed; left > 0; left--) {
            Pending pending = Objects.requireNonNull(after.apply(id));
            id = pending.id();
            reply.array(withConsumer ? 4 : 3);
            Streams.id(reply, id);
            if (withConsumer) {
                reply.bulk(pending.consumer().name());
            }
            reply.integer(pending.deliveredAt());
            reply.integer(pending.deliveries());
        }
    }

    private static void name(Reply reply, Slice name) {
        reply.bulk("name");
        reply.bulk(name);
    }
}
