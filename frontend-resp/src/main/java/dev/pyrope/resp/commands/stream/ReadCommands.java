package dev.pyrope.resp.commands.stream;

import static dev.pyrope.resp.commands.stream.Streams.row;
import static dev.pyrope.resp.dispatch.Flag.BLOCKING;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;

import dev.pyrope.StoreFullException;
import dev.pyrope.WrongTypeException;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.StreamConsumer;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Wait;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.Objects;

/** XREAD and XREADGROUP. An instance is one request, and outlasts it while the client waits. */
final class ReadCommands {
    /** What {@code >} stands for: the entries that the group has not delivered. */
    private static final StreamId UNDELIVERED = StreamId.MAX;

    /** The most entries that end a wait, where there is no COUNT. */
    private static final long COUNT_AFTER_WAIT = 1000;

    private final ReadOptions options;

    /** For each key, the ID to read after. */
    private final StreamId[] positions;

    /** The streams that the reply has so far. */
    private int served;

    /** Whether a group has moved past entries that are in the reply. */
    private boolean delivered;

    private ReadCommands(ReadOptions options) {
        this.options = options;
        positions = new StreamId[options.keyCount()];
    }

    static void register(CommandTable table) {
        table.add(row(
                        "xread",
                        -4,
                        "[COUNT count] [BLOCK milliseconds] STREAMS key... id...",
                        "Returns the entries of streams that come after an ID, or waits for some.")
                .flags(READONLY, BLOCKING)
                .keysAfter("streams", 1, RO, ACCESS)
                .findsKeys(ReadOptions::findKeys)
                .runs(call -> new ReadCommands(ReadOptions.read(call, false)).run(call)));
        table.add(row(
                        "xreadgroup",
                        -7,
                        "GROUP group consumer [COUNT count] [BLOCK milliseconds] [NOACK] STREAMS key... id...",
                        "Delivers a group's new entries to a consumer, or repeats its pending ones.")
                .flags(WRITE, BLOCKING)
                .keysAfter("streams", 4, RO, ACCESS)
                .findsKeys(ReadOptions::findKeys)
                .runs(call -> new ReadCommands(ReadOptions.read(call, true)).run(call)));
    }

    private void run(Call call) {
        int end = options.firstKey() + options.keyCount();
        for (int index = options.firstKey(); index < end; index++) {
            int key = index;
            Streams.read(call, key, stream -> positions[key - options.firstKey()] = position(call, key, stream));
        }
        if (serve(call, options.firstKey(), end, Long.MAX_VALUE)) {
            return;
        }
        if (options.timeout() == ReadOptions.NO_WAIT) {
            call.reply().nilArray();
        } else {
            Wait wait = Wait.forKeys(
                    CollectionType.STREAM, options.firstKey(), options.keyCount(), options.timeout(), this::retry);
            call.block(inGroup() ? wait.evenIfLost() : wait);
        }
    }

    private boolean retry(Call call, int key) {
        if (inGroup()) {
            checkGroupIsLeft(call, key);
        }
        return serve(call, key, key + 1, COUNT_AFTER_WAIT);
    }

    private void checkGroupIsLeft(Call call, int key) {
        boolean exists;
        try {
            exists = CollectionType.STREAM.read(call.session(), call.key(key), stream -> {
                if (stream.exists() && stream.group(call.value(options.group())) == null) {
                    throw new ErrorReply("NOGROUP the consumer group this client was blocked on no longer exists");
                }
            });
        } catch (WrongTypeException replaced) {
            exists = false;
        }
        if (!exists) {
            throw new ErrorReply("UNBLOCKED the stream key no longer exists");
        }
    }

    private StreamId position(Call call, int key, StreamValue stream) {
        Request request = call.request();
        int index = key + options.keyCount();
        if (inGroup() && stream.group(call.value(options.group())) == null) {
            throw Streams.noKeyOrGroup(request, key, options.group(), " in XREADGROUP with GROUP option");
        }
        if (request.is(index, "$")) {
            if (inGroup()) {
                throw new ErrorReply("ERR The $ ID is meaningless in the context of XREADGROUP: you want to read the"
                        + " history of this consumer by specifying a proper ID, or use the > ID to get new messages."
                        + " The $ ID would just return an empty result set.");
            }
            return stream.lastAddedId();
        }
        if (request.is(index, ">")) {
            if (!inGroup()) {
                throw new ErrorReply("ERR The > ID can be specified only when calling XREADGROUP using the GROUP"
                        + " <group> <consumer> option.");
            }
            return UNDELIVERED;
        }
        return Ids.exact(request, index);
    }

    /** Replies with what the keys in a range of arguments have to offer, unless that is nothing. */
    private boolean serve(Call call, int from, int to, long defaultCount) {
        Reply reply = call.reply();
        long limit = options.count() == 0 ? defaultCount : options.count();
        int start = reply.mark();
        int mark = reply.open();
        served = 0;
        for (int index = from; index < to; index++) {
            int key = index;
            if (inGroup()) {
                consume(call, key, limit);
            } else {
                Streams.read(call, key, stream -> show(call, key, stream, limit));
            }
        }
        if (served == 0) {
            reply.rewind(start);
        } else if (reply.version() == 2) {
            reply.closeArray(mark, served);
        } else {
            reply.closeMap(mark, served);
        }
        return served > 0;
    }

    private void show(Call call, int key, StreamValue stream, long limit) {
        StreamId position = positions[key - options.firstKey()];
        if (stream.lastId().isAfter(position)) {
            startStream(call, key);
            Streams.range(call.reply(), stream, position.next(), StreamId.MAX, limit);
        }
    }

    /** An error would replace the entries that earlier streams have delivered, so then a lack of room only skips this one. */
    private void consume(Call call, int key, long limit) {
        int mark = call.reply().mark();
        int servedBefore = served;
        boolean maySkip = delivered;
        try {
            Headroom room = Headroom.of(call, key);
            Streams.consume(call, key, stream -> deliver(call, key, stream, limit, room));
        } catch (StoreFullException | OutOfMemoryError full) {
            if (!maySkip) {
                throw full;
            }
            call.reply().rewind(mark);
            served = servedBefore;
        }
    }

    private void deliver(Call call, int key, StreamValue stream, long limit, Headroom room) {
        StreamId position = positions[key - options.firstKey()];
        StreamGroup group = Objects.requireNonNull(stream.group(call.value(options.group())));
        boolean wantsNew = position.equals(UNDELIVERED);
        if (wantsNew && !stream.lastId().isAfter(group.lastDeliveredId())) {
            return;
        }
        boolean grows = wantsNew && options.pending();
        if (grows || group.consumer(call.value(options.group() + 1)) == null) {
            room.require();
        }
        StreamConsumer consumer = Streams.consumer(call, key, group, options.group() + 1);
        Reply reply = startStream(call, key);
        int mark = reply.open();
        long count = wantsNew
                ? consumer.deliver(
                        grows ? Math.min(limit, room.entries()) : limit, options.pending(), Streams.entries(reply))
                : repeat(call, stream, consumer, position, limit);
        reply.closeArray(mark, (int) count);
        delivered |= wantsNew;
    }

    /** Delivers pending entries again. One that the stream has lost is shown without fields, and doesn't count as a delivery. */
    private static long repeat(Call call, StreamValue stream, StreamConsumer consumer, StreamId after, long limit) {
        Reply reply = call.reply();
        long count = 0;
        StreamGroup.Pending pending = consumer.pendingAfter(after);
        for (; pending != null && count < limit; pending = consumer.pendingAfter(pending.id()), count++) {
            if (Streams.entry(reply, stream, pending.id())) {
                consumer.claim(pending.id(), call.session().now(), pending.deliveries() + 1);
            } else {
                reply.array(2);
                Streams.id(reply, pending.id());
                reply.nilArray();
            }
        }
        return count;
    }

    private Reply startStream(Call call, int key) {
        served++;
        Reply reply = call.reply();
        if (reply.version() == 2) {
            reply.array(2);
        }
        reply.bulk(call.request(), key);
        return reply;
    }

    private boolean inGroup() {
        return options.group() != 0;
    }
}
