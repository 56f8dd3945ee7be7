package dev.pyrope.resp.commands.stream;

import static dev.pyrope.resp.commands.stream.Streams.row;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.objects.StreamConsumer;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamGroup.Pending;
import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** XACK and XPENDING. */
final class PendingCommands {
    private PendingCommands() {}

    static void register(CommandTable table) {
        table.add(row("xack", -4, "key group id...", "Acknowledges entries, so that they are no longer pending.")
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE)
                .runs(call -> Streams.consume(call, 1, stream -> call.reply().integer(acknowledge(call, stream)))));
        table.add(row(
                        "xpending",
                        -3,
                        "key group [[IDLE min-idle-time] start end count [consumer]]",
                        "Sums up or lists a group's pending entries.")
                .flags(READONLY)
                .tips("nondeterministic_output")
                .key(1, RO, ACCESS)
                .runs(PendingCommands::pending));
    }

    private static long acknowledge(Call call, StreamValue stream) {
        StreamGroup group = stream.group(call.value(2));
        if (group == null) {
            return 0;
        }
        long before = group.pendingCount();
        Ids.allFrom(call.request(), 3).forEach(group::acknowledge);
        return before - group.pendingCount();
    }

    private static void pending(Call call) {
        if (call.request().count() == 3) {
            Streams.read(call, 1, stream -> summarize(call.reply(), Streams.group(call, stream)));
        } else {
            Query query = Query.read(call.request());
            Streams.read(call, 1, stream -> query.list(call, Streams.group(call, stream)));
        }
    }

    private static void summarize(Reply reply, StreamGroup group) {
        reply.array(4);
        reply.integer(group.pendingCount());
        Pending first = group.pendingAfter(StreamId.MIN);
        Pending last = group.lastPending();
        if (first == null || last == null) {
            reply.nil();
            reply.nil();
            reply.nilArray();
            return;
        }
        Streams.id(reply, first.id());
        Streams.id(reply, last.id());
        List<StreamConsumer> owners = group.consumers().stream()
                .filter(consumer -> consumer.pendingCount() > 0)
                .toList();
        reply.array(owners.size());
        for (StreamConsumer owner : owners) {
            reply.array(2);
            reply.bulk(owner.name());
            reply.digits(owner.pendingCount());
        }
    }

    /**
     * The arguments of XPENDING's long form.
     *
     * @param consumer the index of its name, or 0 for the whole group
     */
    private record Query(long minIdle, StreamId start, StreamId end, long count, int consumer) {
        static Query read(Request request) {
            if (request.count() < 6 || request.count() > 9) {
                throw ErrorReply.syntax();
            }
            boolean byIdleness = request.is(3, "idle");
            long minIdle = byIdleness ? request.integer(4) : 0;
            int first = byIdleness ? 5 : 3;
            long count = request.integer(Options.value(request, first + 2));
            int consumer = first + 3 < request.count() ? first + 3 : 0;
            return new Query(minIdle, Ids.start(request, first), Ids.end(request, first + 1), count, consumer);
        }

        void list(Call call, StreamGroup group) {
            Reply reply = call.reply();
            StreamConsumer owner = consumer == 0 ? null : group.consumer(call.value(consumer));
            if (consumer != 0 && owner == null) {
                reply.array(0);
                return;
            }
            long now = call.session().now();
            int mark = reply.open();
            int listed = 0;
            Pending pending = after(Ids.before(start), group, owner);
            while (pending != null && listed < count && !pending.id().isAfter(end)) {
                long idle = now - pending.deliveredAt();
                if (minIdle == 0 || idle >= minIdle) {
                    reply.array(4);
                    Streams.id(reply, pending.id());
                    reply.bulk(pending.consumer().name());
                    reply.integer(Math.max(0, idle));
                    reply.integer(pending.deliveries());
                    listed++;
                }
                pending = after(pending.id(), group, owner);
            }
            reply.closeArray(mark, listed);
        }

        private static @Nullable Pending after(StreamId id, StreamGroup group, @Nullable StreamConsumer owner) {
            return owner == null ? group.pendingAfter(id) : owner.pendingAfter(id);
        }
    }
}
