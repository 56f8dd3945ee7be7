package dev.pyrope.resp.commands.stream;

import static dev.pyrope.resp.commands.stream.Streams.row;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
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
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** XCLAIM and XAUTOCLAIM. An instance is one request. Both drop the pending entries that they find the stream has lost. */
final class ClaimCommands {
    private static final long DEFAULT_COUNT = 100;
    private static final long MAX_COUNT = Long.MAX_VALUE / 16;

    /** XAUTOCLAIM looks at this many pending entries for each that it may claim. */
    private static final long ATTEMPTS = 10;

    private final Call call;
    private final Request request;
    private final Reply reply;
    private final long now;
    private final Headroom room;
    private long minIdle;
    private long deliveredAt;

    /** Negative if each entry's own count goes on. */
    private long deliveries = -1;

    private boolean justId;
    private boolean force;

    /** Looked up, and perhaps created, only once there is something to claim. */
    private @Nullable StreamConsumer claimant;

    private int claimed;

    private ClaimCommands(Call call) {
        this.call = call;
        request = call.request();
        reply = call.reply();
        now = call.session().now();
        room = Headroom.of(call, 1);
        deliveredAt = now;
    }

    static void register(CommandTable table) {
        table.add(row(
                        "xclaim",
                        -6,
                        "key group consumer min-idle-time id... [IDLE ms] [TIME unix-time-milliseconds]"
                                + " [RETRYCOUNT count] [FORCE] [JUSTID] [LASTID last-id]",
                        "Hands pending entries to another consumer.")
                .flags(WRITE, FAST)
                .tips("nondeterministic_output")
                .key(1, RW, UPDATE)
                .runs(call -> Streams.consume(call, 1, new ClaimCommands(call)::claimNamed)));
        table.add(row(
                        "xautoclaim",
                        -6,
                        "key group consumer min-idle-time start [COUNT count] [JUSTID]",
                        "Scans a group for idle pending entries, and hands them to a consumer.")
                .flags(WRITE, FAST)
                .tips("nondeterministic_output")
                .key(1, RW, DELETE)
                .runs(call -> new ClaimCommands(call).scan()));
    }

    private void claimNamed(StreamValue stream) {
        StreamGroup group = Streams.group(call, stream);
        minIdle = request.integer(4, "ERR Invalid min-idle-time argument for XCLAIM");
        List<StreamId> ids = new ArrayList<>();
        for (int index = 5; index < request.count(); index++) {
            StreamId id = Ids.exactOrNull(request, index);
            if (id == null) {
                break;
            }
            ids.add(id);
        }
        StreamId lastId = readClaimOptions(5 + ids.size());
        checkRoom(group);
        if (lastId.isAfter(group.lastDeliveredId())) {
            group.seek(lastId, group.entriesRead());
        }
        int mark = reply.open();
        for (StreamId id : ids) {
            Pending pending = group.pending(id);
            if (!stream.contains(id)) {
                group.acknowledge(id);
            } else if (pending == null ? force : isIdle(pending)) {
                claim(stream, group, id, pending == null ? 1 : pending.deliveries());
            }
        }
        reply.closeArray(mark, claimed);
    }

    /** Returns the value of LASTID. */
    private StreamId readClaimOptions(int first) {
        StreamId lastId = StreamId.MIN;
        int index = first;
        while (index < request.count()) {
            int option = index++;
            boolean hasValue = index < request.count();
            if (request.is(option, "force")) {
                force = true;
            } else if (request.is(option, "justid")) {
                justId = true;
            } else if (hasValue && request.is(option, "idle")) {
                deliveredAt = now - integer(index++, "IDLE");
            } else if (hasValue && request.is(option, "time")) {
                deliveredAt = integer(index++, "TIME");
            } else if (hasValue && request.is(option, "retrycount")) {
                deliveries = integer(index++, "RETRYCOUNT");
            } else if (hasValue && request.is(option, "lastid")) {
                lastId = Ids.exact(request, index++);
            } else {
                throw new ErrorReply("ERR Unrecognized XCLAIM option '" + request.excerpt(option) + "'");
            }
        }
        if (deliveredAt < 0 || deliveredAt > now) { // the client's clock may be off
            deliveredAt = now;
        }
        return lastId;
    }

    private long integer(int index, String option) {
        return request.integer(index, "ERR Invalid " + option + " option argument for XCLAIM");
    }

    private void scan() {
        StreamId start;
        long count;
        try {
            minIdle = request.integer(4, "ERR Invalid min-idle-time argument for XAUTOCLAIM");
            start = Ids.start(request, 5);
            count = readScanOptions();
        } catch (ErrorReply invalid) {
            call.countLookup(call.exists(1)); // Redis has looked the key up by now, but not checked its type
            throw invalid;
        }
        Streams.consume(call, 1, stream -> claimIdle(stream, start, count));
    }

    private void claimIdle(StreamValue stream, StreamId start, long count) {
        StreamGroup group = Streams.group(call, stream);
        checkRoom(group);
        List<Pending> idle = new ArrayList<>();
        List<StreamId> lost = new ArrayList<>();
        Pending next = group.pendingAfter(Ids.before(start));
        for (long left = ATTEMPTS * count; next != null && left > 0 && idle.size() + lost.size() < count; left--) {
            if (!stream.contains(next.id())) {
                lost.add(next.id());
            } else if (isIdle(next)) {
                idle.add(next);
            }
            next = group.pendingAfter(next.id());
        }
        reply.array(3);
        Streams.id(reply, next == null ? StreamId.MIN : next.id());
        reply.array(idle.size());
        idle.forEach(pending -> claim(stream, group, pending.id(), pending.deliveries()));
        reply.array(lost.size());
        for (StreamId id : lost) {
            group.acknowledge(id);
            Streams.id(reply, id);
        }
    }

    /** Returns the value of COUNT. */
    private long readScanOptions() {
        long count = DEFAULT_COUNT;
        int index = 6;
        while (index < request.count()) {
            if (Options.either(request, index++, "justid", "count")) {
                justId = true;
            } else {
                count = request.integerBetween(Options.value(request, index++), 1, MAX_COUNT, "ERR COUNT must be > 0");
            }
        }
        return count;
    }

    private void checkRoom(StreamGroup group) {
        if (force || group.consumer(call.value(3)) == null) {
            room.require();
        }
    }

    private boolean isIdle(Pending pending) {
        return minIdle <= 0 || now - pending.deliveredAt() >= minIdle;
    }

    private void claim(StreamValue stream, StreamGroup group, StreamId id, long deliveriesSoFar) {
        if (claimant == null) {
            claimant = Streams.consumer(call, 1, group, 3);
        }
        claimant.claim(id, deliveredAt, deliveries >= 0 ? deliveries : deliveriesSoFar + (justId ? 0 : 1));
        claimed++;
        if (justId) {
            Streams.id(reply, id);
        } else {
            Streams.entry(reply, stream, id);
        }
    }
}
