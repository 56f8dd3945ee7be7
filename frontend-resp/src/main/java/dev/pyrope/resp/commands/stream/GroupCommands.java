package dev.pyrope.resp.commands.stream;

import static dev.pyrope.objects.CollectionType.STREAM;
import static dev.pyrope.resp.commands.stream.Streams.row;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.INSERT;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;

/** XGROUP. */
final class GroupCommands {
    private static final int FIRST_OPTION = 5;

    private GroupCommands() {}

    static void register(CommandTable table) {
        Containers.add(table, "xgroup", "Manages a stream's consumer groups.", Category.STREAM);
        table.add(row(
                        "xgroup|create",
                        -5,
                        "key group <id|$> [MKSTREAM] [ENTRIESREAD entries-read]",
                        "Creates a group that starts after an ID.")
                .flags(WRITE, DENYOOM)
                .key(2, RW, INSERT)
                .runs(GroupCommands::create));
        table.add(row(
                        "xgroup|setid",
                        -5,
                        "key group <id|$> [ENTRIESREAD entries-read]",
                        "Sets the ID that a group's deliveries go on after.")
                .flags(WRITE)
                .key(2, RW, UPDATE)
                .runs(GroupCommands::setId));
        table.add(row("xgroup|destroy", 4, "key group", "Removes a group.")
                .flags(WRITE)
                .key(2, RW, DELETE)
                .runs(GroupCommands::destroy));
        table.add(row("xgroup|createconsumer", 5, "key group consumer", "Adds a consumer to a group.")
                .flags(WRITE, DENYOOM)
                .key(2, RW, INSERT)
                .runs(GroupCommands::createConsumer));
        table.add(row(
                        "xgroup|delconsumer",
                        5,
                        "key group consumer",
                        "Removes a consumer, and counts what it had pending.")
                .flags(WRITE)
                .key(2, RW, DELETE)
                .runs(GroupCommands::deleteConsumer));
    }

    private static void create(Call call) {
        Request request = call.request();
        Start start = Start.read(request, true);
        STREAM.update(call.session(), call.key(2), stream -> {
            if (!start.makesStream()) {
                requireKey(stream);
            }
            requireOptions(request, 3);
            StreamId id = request.is(4, "$") ? stream.lastAddedId() : Ids.exact(request, 4);
            if (stream.group(call.value(3)) != null) {
                throw new ErrorReply("BUSYGROUP Consumer Group name already exists");
            }
            stream.addGroup(call.value(3)).seek(id, start.entriesRead());
        });
        call.announce(Event.STREAM, "xgroup-create", 2);
        call.reply().ok();
    }

    private static void setId(Call call) {
        Request request = call.request();
        Start start = Start.read(request, false);
        STREAM.shrink(call.session(), call.key(2), stream -> {
            StreamGroup group = group(call, stream);
            requireOptions(request, 2);
            group.seek(request.is(4, "$") ? stream.lastAddedId() : Ids.bound(request, 4), start.entriesRead());
        });
        call.announce(Event.STREAM, "xgroup-setid", 2);
        call.reply().ok();
    }

    private static void destroy(Call call) {
        boolean removed = STREAM.shrink(call.session(), call.key(2), stream -> {
            requireKey(stream);
            stream.removeGroup(call.value(3));
        });
        if (removed) {
            call.announce(Event.STREAM, "xgroup-destroy", 2);
        }
        call.reply().flag(removed);
    }

    private static void createConsumer(Call call) {
        call.reply().flag(STREAM.update(call.session(), call.key(2), stream -> {
            StreamGroup group = group(call, stream);
            if (group.consumer(call.value(4)) == null) {
                Streams.consumer(call, 2, group, 4);
            }
        }));
    }

    private static void deleteConsumer(Call call) {
        boolean removed = STREAM.shrink(call.session(), call.key(2), stream -> {
            StreamGroup group = group(call, stream);
            long before = group.pendingCount();
            group.removeConsumer(call.value(4));
            call.reply().integer(before - group.pendingCount());
        });
        if (removed) {
            call.announce(Event.STREAM, "xgroup-delconsumer", 2);
        }
    }

    private static StreamGroup group(Call call, StreamValue stream) {
        requireKey(stream);
        return Streams.subcommandGroup(call, stream);
    }

    private static void requireKey(StreamValue stream) {
        if (!stream.exists()) {
            throw new ErrorReply("ERR The XGROUP subcommand requires the key to exist. Note that for CREATE you may"
                    + " want to use the MKSTREAM option to create an empty stream automatically.");
        }
    }

    private static void requireOptions(Request request, int mostArguments) {
        if (request.count() > FIRST_OPTION + mostArguments) {
            throw Streams.subcommandSyntax(request);
        }
    }

    /** The options of CREATE and SETID. */
    private record Start(boolean makesStream, long entriesRead) {
        static Start read(Request request, boolean creates) {
            boolean makesStream = false;
            long entriesRead = StreamGroup.UNKNOWN;
            int index = FIRST_OPTION;
            while (index < request.count()) {
                if (creates && request.is(index, "mkstream")) {
                    makesStream = true;
                    index++;
                } else if (request.is(index, "entriesread") && index + 1 < request.count()) {
                    entriesRead = request.integer(index + 1);
                    if (entriesRead < StreamGroup.UNKNOWN) {
                        throw new ErrorReply("ERR value for ENTRIESREAD must be positive or -1");
                    }
                    index += 2;
                } else {
                    throw Streams.subcommandSyntax(request);
                }
            }
            return new Start(makesStream, entriesRead);
        }
    }
}
