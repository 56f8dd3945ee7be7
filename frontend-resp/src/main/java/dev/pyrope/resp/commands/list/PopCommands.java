package dev.pyrope.resp.commands.list;

import static dev.pyrope.objects.CollectionType.LIST;
import static dev.pyrope.resp.commands.list.ListCommands.row;
import static dev.pyrope.resp.commands.list.ListCommands.sender;
import static dev.pyrope.resp.commands.syntax.Family.LISTS;
import static dev.pyrope.resp.dispatch.Flag.BLOCKING;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;

import dev.pyrope.objects.ListValue;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Timeouts;
import dev.pyrope.resp.dispatch.Wait;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;

/** Commands that take elements off the end of a list, and may wait for them. */
final class PopCommands {
    private static final String FROM_SEVERAL = "numkeys key... <LEFT|RIGHT> [COUNT count]";

    private PopCommands() {}

    static void register(CommandTable table) {
        table.add(popping("lpop", "Removes and returns elements from a list's head.")
                .runs(call -> pop(call, End.LEFT)));
        table.add(popping("rpop", "Removes and returns elements from a list's tail.")
                .runs(call -> pop(call, End.RIGHT)));
        table.add(waiting("blpop", "Pops the head of the first list that exists, or waits for one.")
                .runs(call -> popOrWait(call, End.LEFT)));
        table.add(waiting("brpop", "Pops the tail of the first list that exists, or waits for one.")
                .runs(call -> popOrWait(call, End.RIGHT)));
        table.add(row("lmpop", -4, FROM_SEVERAL, "Pops elements from the first list that exists.")
                .flags(WRITE)
                .countedKeys(1, RW, ACCESS, DELETE)
                .runs(PopCommands::popMany));
        table.add(row("blmpop", -5, "timeout " + FROM_SEVERAL, "Like LMPOP, but waits for a list.")
                .flags(WRITE, BLOCKING)
                .countedKeys(2, RW, ACCESS, DELETE)
                .runs(PopCommands::popManyOrWait));
    }

    private static Command.Builder popping(String name, String summary) {
        return row(name, -2, "key [count]", summary).flags(WRITE, FAST).key(1, RW, ACCESS, DELETE);
    }

    private static Command.Builder waiting(String name, String summary) {
        return row(name, -3, "key... timeout", summary)
                .flags(WRITE, NOSCRIPT, BLOCKING)
                .keys(1, -2, RW, ACCESS, DELETE);
    }

    private static void pop(Call call, End end) {
        Request request = call.request();
        if (request.count() > 3) {
            throw ErrorReply.arity(call.command().name());
        }
        boolean counted = request.count() == 3;
        long count = counted ? request.positive(2) : 1;
        Reply reply = call.reply();
        LISTS.shrink(call, 1, end.popEvent, list -> {
            if (list.size() > 0) {
                take(reply, list, end, count, counted);
            } else if (counted) {
                reply.nilArray();
            } else {
                reply.nil();
            }
        });
    }

    private static void popOrWait(Call call, End end) {
        int keys = call.request().count() - 2;
        long timeout = Timeouts.seconds(call, keys + 1);
        Pop pop = new Pop(1, keys, end, 1, false);
        if (!pop.serveFirst(call)) {
            call.block(pop.toWait(timeout));
        }
    }

    private static void popMany(Call call) {
        if (!Pop.parse(call.request(), 1).serveFirst(call)) {
            call.reply().nilArray();
        }
    }

    private static void popManyOrWait(Call call) {
        Pop pop = Pop.parse(call.request(), 2);
        long timeout = Timeouts.seconds(call, 1);
        if (!pop.serveFirst(call)) {
            call.block(pop.toWait(timeout));
        }
    }

    private static void take(Reply reply, ListValue list, End end, long count, boolean asArray) {
        int taken = (int) Math.min(count, list.size());
        if (asArray) {
            reply.array(taken);
        }
        end.visit(list, taken, sender(reply));
        end.drop(list, taken);
    }

    /** A pop from one of several lists, whose reply names that list. */
    private record Pop(int firstKey, int keys, End end, long count, boolean asArray) implements Wait.Retry {
        static Pop parse(Request request, int indexOfKeyCount) {
            long keys =
                    request.integerBetween(indexOfKeyCount, 1, Long.MAX_VALUE, "ERR numkeys should be greater than 0");
            if (keys >= request.count() - indexOfKeyCount - 1) {
                throw ErrorReply.syntax();
            }
            int index = indexOfKeyCount + (int) keys + 1;
            End end = End.parse(request, index++);
            long count = 1;
            if (index + 1 < request.count() && request.is(index, "count")) {
                count = request.integerBetween(index + 1, 1, Long.MAX_VALUE, "ERR count should be greater than 0");
                index += 2;
            }
            if (index < request.count()) {
                throw ErrorReply.syntax();
            }
            return new Pop(indexOfKeyCount + 1, (int) keys, end, count, true);
        }

        boolean serveFirst(Call call) {
            for (int key = firstKey; key < firstKey + keys; key++) {
                if (serve(call, key)) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public boolean serve(Call call, int key) {
            int taken = LISTS.shrink(call, key, end.popEvent, list -> {
                if (list.size() > 0) {
                    call.reply().array(2);
                    call.reply().bulk(call.request(), key);
                    take(call.reply(), list, end, count, asArray);
                }
            });
            return taken > 0;
        }

        Wait toWait(long timeout) {
            return Wait.forKeys(LIST, firstKey, keys, timeout, this);
        }
    }
}
