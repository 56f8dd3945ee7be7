package dev.pyrope.resp.commands.list;

import static dev.pyrope.resp.commands.syntax.Family.LISTS;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.INSERT;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.Slice;
import dev.pyrope.objects.ListValue;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;

/** Commands that push to a list, or read or change it by index. */
public final class ListCommands {
    private ListCommands() {}

    public static void register(CommandTable table) {
        table.add(pushing("lpush", "Adds elements at a list's head.").runs(call -> push(call, End.LEFT, true)));
        table.add(pushing("rpush", "Adds elements at a list's tail.").runs(call -> push(call, End.RIGHT, true)));
        table.add(pushing("lpushx", "Like LPUSH, if the list exists.").runs(call -> push(call, End.LEFT, false)));
        table.add(pushing("rpushx", "Like RPUSH, if the list exists.").runs(call -> push(call, End.RIGHT, false)));
        table.add(row("llen", 2, "key", "Returns the length of a list.")
                .flags(READONLY, FAST)
                .key(1, RO)
                .runs(call -> LISTS.read(call, 1, list -> call.reply().integer(list.size()))));
        table.add(row("lindex", 3, "key index", "Returns the element at an index.")
                .flags(READONLY)
                .key(1, RO, ACCESS)
                .runs(ListCommands::get));
        table.add(row("lrange", 4, "key start stop", "Returns the elements from one index to another.")
                .flags(READONLY)
                .key(1, RO, ACCESS)
                .runs(ListCommands::range));
        table.add(row("lset", 4, "key index element", "Replaces the element at an index.")
                .flags(WRITE, DENYOOM)
                .key(1, RW, UPDATE)
                .runs(ListCommands::set));
        table.add(row("ltrim", 4, "key start stop", "Keeps only the elements from one index to another.")
                .flags(WRITE)
                .key(1, RW, DELETE)
                .runs(ListCommands::trim));
        PopCommands.register(table);
        MoveCommands.register(table);
        SearchCommands.register(table);
    }

    static Command.Builder row(String name, int arity, String syntax, String summary) {
        return command(name, arity, syntax, summary).categories(Category.LIST);
    }

    /** A visitor that adds each element to the reply. */
    static ListValue.Visitor sender(Reply reply) {
        return (index, element) -> {
            reply.bulk(element);
            return true;
        };
    }

    private static Command.Builder pushing(String name, String summary) {
        return row(name, -3, "key element...", summary)
                .flags(WRITE, DENYOOM, FAST)
                .key(1, RW, INSERT);
    }

    private static void push(Call call, End end, boolean creates) {
        LISTS.update(call, 1, end.pushEvent, list -> {
            if (creates || list.size() > 0) {
                for (int index = 2; index < call.request().count(); index++) {
                    end.push(list, call.value(index));
                }
            }
            call.reply().integer(list.size());
        });
    }

    private static void get(Call call) {
        LISTS.read(call, 1, list -> {
            int index = list.size() == 0 ? -1 : indexIn(list, call.request().integer(2));
            if (index < 0) {
                call.reply().nil();
            } else {
                list.visit(index, index + 1, sender(call.reply()));
            }
        });
    }

    private static void range(Call call) {
        long start = call.request().integer(2);
        long stop = call.request().integer(3);
        LISTS.read(call, 1, list -> {
            Range range = Range.of(start, stop, list.size());
            call.reply().array(range.count());
            list.visit(range.from(), range.to(), sender(call.reply()));
        });
    }

    private static void set(Call call) {
        LISTS.update(call, 1, "lset", list -> {
            if (list.size() == 0) {
                throw new ErrorReply("ERR no such key");
            }
            int index = indexIn(list, call.request().integer(2));
            if (index < 0) {
                throw new ErrorReply("ERR index out of range");
            }
            list.set(index, call.value(3));
        });
        call.reply().ok();
    }

    private static void trim(Call call) {
        long start = call.request().integer(2);
        long stop = call.request().integer(3);
        LISTS.shrink(call, 1, "ltrim", list -> {
            Range kept = Range.of(start, stop, list.size());
            if (!kept.isEmpty() && kept.count() == list.size()) {
                list.addLast(new Slice()); // to be removed: for WATCH and for tracking, any trim of a list is a change
            }
            list.removeRange(kept.to(), list.size());
            list.removeRange(0, kept.from());
        });
        call.reply().ok();
    }

    /** The index counted from the head, or -1 if it is outside the list. */
    private static int indexIn(ListValue list, long index) {
        long fromHead = index < 0 ? index + list.size() : index;
        return fromHead >= 0 && fromHead < list.size() ? (int) fromHead : -1;
    }
}
