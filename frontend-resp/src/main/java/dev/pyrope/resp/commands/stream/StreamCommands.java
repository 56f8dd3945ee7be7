package dev.pyrope.resp.commands.stream;

import static dev.pyrope.objects.CollectionType.STREAM;
import static dev.pyrope.resp.commands.stream.Streams.row;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;

/** Commands on a stream's entries. Registers the rest of the family too. */
public final class StreamCommands {
    private StreamCommands() {}

    public static void register(CommandTable table) {
        table.add(row(
                        "xadd",
                        -5,
                        "key [NOMKSTREAM] [" + Trimming.SYNTAX + "] <*|id> <field value>...",
                        "Appends an entry to a stream, and returns its ID.")
                .flags(WRITE, DENYOOM, FAST)
                .tips("nondeterministic_output")
                .key(1, RW, UPDATE)
                .runs(Addition::run));
        table.add(row("xtrim", -4, "key " + Trimming.SYNTAX, "Removes a stream's oldest entries.")
                .flags(WRITE)
                .tips("nondeterministic_output")
                .key(1, RW, DELETE)
                .runs(StreamCommands::trim));
        table.add(row("xdel", -3, "key id...", "Removes entries from a stream.")
                .flags(WRITE, FAST)
                .key(1, RW, DELETE)
                .runs(StreamCommands::delete));
        table.add(row("xlen", 2, "key", "Counts a stream's entries.")
                .flags(READONLY, FAST)
                .key(1, RO)
                .runs(call -> Streams.read(call, 1, stream -> call.reply().integer(stream.size()))));
        table.add(row("xrange", -4, "key start end [COUNT count]", "Returns the entries between two IDs.")
                .flags(READONLY)
                .key(1, RO, ACCESS)
                .runs(call -> range(call, false)));
        table.add(row("xrevrange", -4, "key end start [COUNT count]", "Like XRANGE, with the newest entry first.")
                .flags(READONLY)
                .key(1, RO, ACCESS)
                .runs(call -> range(call, true)));
        table.add(row(
                        "xsetid",
                        -3,
                        "key last-id [ENTRIESADDED entries-added] [MAXDELETEDID max-deleted-id]",
                        "Sets the ID that a stream's next entry must come after.")
                .flags(WRITE, DENYOOM, FAST)
                .key(1, RW, UPDATE)
                .runs(StreamCommands::setId));
        ReadCommands.register(table);
        GroupCommands.register(table);
        PendingCommands.register(table);
        ClaimCommands.register(table);
        InfoCommands.register(table);
    }

    private static void trim(Call call) {
        Trimming trimming = new Trimming();
        int index = 2;
        while (index < call.request().count()) {
            int next = trimming.read(call.request(), index);
            if (next == index) {
                throw ErrorReply.syntax();
            }
            index = next;
        }
        trimming.check(true);
        long blockEntries = call.instance().settings().get(Setting.STREAM_NODE_MAX_ENTRIES);
        if (STREAM.shrink(
                call.session(), call.key(1), stream -> call.reply().integer(trimming.apply(stream, blockEntries)))) {
            call.announce(Event.STREAM, "xtrim", 1);
        }
    }

    private static void delete(Call call) {
        boolean changed = STREAM.shrink(call.session(), call.key(1), stream -> {
            long before = stream.size();
            if (stream.exists()) {
                Ids.allFrom(call.request(), 2).forEach(stream::remove);
            }
            call.reply().integer(before - stream.size());
        });
        if (changed) {
            call.announce(Event.STREAM, "xdel", 1);
        }
    }

    private static void range(Call call, boolean descending) {
        StreamId min = Ids.start(call.request(), descending ? 3 : 2);
        StreamId max = Ids.end(call.request(), descending ? 2 : 3);
        long limit = count(call.request());
        Reply reply = call.reply();
        Streams.read(call, 1, stream -> {
            if (limit <= 0 && stream.exists()) {
                reply.nilArray();
            } else if (descending) {
                int mark = reply.open();
                reply.closeArray(mark, (int) stream.forEachDescending(min, max, limit, Streams.entries(reply)));
            } else {
                Streams.range(reply, stream, min, max, limit);
            }
        });
    }

    private static long count(Request request) {
        long count = Long.MAX_VALUE;
        for (int index = 4; index < request.count(); index += 2) {
            if (!request.is(index, "count")) {
                throw ErrorReply.syntax();
            }
            count = request.integer(Options.value(request, index + 1));
        }
        return count;
    }

    private static void setId(Call call) {
        History history = History.read(call.request());
        STREAM.update(call.session(), call.key(1), history::applyTo);
        call.announce(Event.STREAM, "xsetid", 1);
        call.reply().ok();
    }

    /** XSETID's arguments. A negative count and the least ID leave the stream's as they are. */
    private record History(StreamId last, long added, StreamId maxRemoved) {
        static History read(Request request) {
            StreamId last = Ids.exact(request, 2);
            long added = -1;
            StreamId maxRemoved = StreamId.MIN;
            for (int index = 3; index < request.count(); index += 2) {
                int value = Options.value(request, index + 1);
                if (Options.either(request, index, "entriesadded", "maxdeletedid")) {
                    added = request.integer(value);
                    if (added < 0) {
                        throw new ErrorReply("ERR entries_added must be positive");
                    }
                } else {
                    maxRemoved = Ids.exact(request, value);
                    if (maxRemoved.isAfter(last)) {
                        throw tooSmall("ID", "provided max_deleted_entry_id");
                    }
                }
            }
            return new History(last, added, maxRemoved);
        }

        void applyTo(StreamValue stream) {
            Streams.requireKey(stream);
            if (stream.lastId().isAfter(last)) {
                throw tooSmall("ID", "target stream top item");
            }
            if (added >= 0 && added < stream.size()) {
                throw tooSmall("entries_added", "target stream length");
            }
            stream.setHistory(
                    last,
                    added < 0 ? stream.entriesAdded() : added,
                    maxRemoved.equals(StreamId.MIN) ? stream.maxRemovedId() : maxRemoved);
        }

        private static ErrorReply tooSmall(String argument, String bound) {
            return new ErrorReply("ERR The " + argument + " specified in XSETID is smaller than the " + bound);
        }
    }
}
