package dev.pyrope.resp.commands.set;

import static dev.pyrope.resp.commands.syntax.Family.SETS;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.INSERT;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;

import dev.pyrope.Slice;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.function.Predicate;

/** Adding, removing and moving the members of a set. */
public final class SetCommands {
    static final String UNORDERED = "nondeterministic_output_order";
    static final String UNPREDICTABLE = "nondeterministic_output";

    private SetCommands() {}

    public static void register(CommandTable table) {
        table.add(set("sadd", -3, "key member...", "Adds members to a set.")
                .flags(WRITE, DENYOOM, FAST)
                .key(1, RW, INSERT)
                .runs(call -> SETS.update(call, 1, "sadd", set -> count(call, set::add))));
        table.add(set("srem", -3, "key member...", "Removes members from a set.")
                .flags(WRITE, FAST)
                .key(1, RW, DELETE)
                .runs(call -> SETS.shrink(call, 1, "srem", set -> count(call, set::remove))));
        table.add(set("spop", -2, "key [count]", "Removes and returns members that are chosen at random.")
                .flags(WRITE, FAST)
                .tips(UNPREDICTABLE)
                .key(1, RW, ACCESS, DELETE)
                .runs(SetCommands::pop));
        table.add(set("smove", 4, "source destination member", "Moves a member from one set to another.")
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, DELETE)
                .key(2, RW, INSERT)
                .runs(SetCommands::move));
        SetReadCommands.register(table);
        SetAlgebraCommands.register(table);
    }

    static Command.Builder set(String name, int arity, String syntax, String summary) {
        return command(name, arity, syntax, summary).categories(Category.SET);
    }

    /** Replies with the number of members for which the change returns true. */
    private static void count(Call call, Predicate<Slice> change) {
        int changed = 0;
        for (int index = 2; index < call.request().count(); index++) {
            changed += change.test(call.value(index)) ? 1 : 0;
        }
        call.reply().integer(changed);
    }

    private static void pop(Call call) {
        Request request = call.request();
        Reply reply = call.reply();
        if (request.count() > 3) {
            throw ErrorReply.syntax();
        }
        boolean counted = request.count() == 3;
        long wanted = counted ? request.positive(2) : 1;
        SETS.shrink(call, 1, "spop", set -> {
            int count = (int) Math.min(wanted, set.size());
            if (counted) {
                reply.set(count);
            } else if (count == 0) {
                reply.nil();
            }
            set.pop(count, reply::bulk);
        });
    }

    private static void move(Call call) {
        boolean[] isMember = new boolean[1];
        if (!CollectionType.SET.read(call.session(), call.key(1), set -> isMember[0] = set.contains(call.value(3)))) {
            call.reply().flag(false);
            return;
        }
        boolean moves = isMember[0] && !call.request().same(1, 2);
        // The destination comes first: if it has the wrong type, or no room, the member is still in the source.
        boolean added = CollectionType.SET.shrink(call.session(), call.key(2), set -> {
            if (moves) {
                set.add(call.value(3));
            }
        });
        if (moves) {
            SETS.shrink(call, 1, "srem", set -> set.remove(call.value(3)));
        }
        if (added) {
            call.announce(Event.SET, "sadd", 2);
        }
        call.reply().flag(isMember[0]);
    }
}
