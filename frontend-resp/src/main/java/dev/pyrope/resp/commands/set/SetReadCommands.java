package dev.pyrope.resp.commands.set;

import static dev.pyrope.resp.commands.set.SetCommands.UNORDERED;
import static dev.pyrope.resp.commands.set.SetCommands.UNPREDICTABLE;
import static dev.pyrope.resp.commands.set.SetCommands.set;
import static dev.pyrope.resp.commands.syntax.Family.SETS;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;

import dev.pyrope.Slice;
import dev.pyrope.objects.SetValue;
import dev.pyrope.resp.commands.syntax.Draw;
import dev.pyrope.resp.commands.syntax.ScanPage;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import java.util.function.Consumer;

/** Reading one set. */
final class SetReadCommands {
    private SetReadCommands() {}

    static void register(CommandTable table) {
        table.add(lookup("scard", 2, "key", "Counts the members of a set.")
                .key(1, RO)
                .runs(call -> SETS.read(call, 1, set -> call.reply().integer(set.size()))));
        table.add(lookup("sismember", 3, "key member", "Tells whether a set has a member.")
                .key(1, RO)
                .runs(call -> SETS.read(call, 1, set -> call.reply().flag(set.contains(call.value(2))))));
        table.add(lookup("smismember", -3, "key member...", "Tells which of some members a set has.")
                .key(1, RO, ACCESS)
                .runs(call -> SETS.read(call, 1, set -> containsEach(call, set))));
        table.add(listing("smembers", 2, "key", "Returns the members of a set.")
                .tips(UNORDERED)
                .runs(call -> SETS.read(call, 1, set -> replyWithMembers(call.reply(), set))));
        table.add(listing("srandmember", -2, "key [count]", "Returns members that are chosen at random.")
                .tips(UNPREDICTABLE)
                .runs(SetReadCommands::random));
        table.add(listing(
                        "sscan",
                        -3,
                        "key cursor [MATCH pattern] [COUNT count]",
                        "Returns the next few members of a set.")
                .tips(UNPREDICTABLE)
                .runs(SetReadCommands::scan));
    }

    static void replyWithMembers(Reply reply, SetValue set) {
        reply.set(set.size());
        set.forEach(reply::bulk);
    }

    private static Command.Builder lookup(String name, int arity, String syntax, String summary) {
        return set(name, arity, syntax, summary).flags(READONLY, FAST);
    }

    private static Command.Builder listing(String name, int arity, String syntax, String summary) {
        return set(name, arity, syntax, summary).flags(READONLY).key(1, RO, ACCESS);
    }

    private static void containsEach(Call call, SetValue set) {
        call.reply().array(call.request().count() - 2);
        for (int index = 2; index < call.request().count(); index++) {
            call.reply().flag(set.contains(call.value(index)));
        }
    }

    private static void random(Call call) {
        if (call.request().count() > 3) {
            throw ErrorReply.syntax();
        }
        if (call.request().count() == 2) {
            SETS.read(call, 1, set -> randomMember(call.reply(), set));
            return;
        }
        Draw draw = Draw.parse(call);
        if (!draw.movesToWorker()) {
            SETS.read(call, 1, set -> randomMembers(call.reply(), set, draw));
        }
    }

    private static void randomMember(Reply reply, SetValue set) {
        if (set.size() == 0) {
            reply.nil();
        } else {
            set.sample(1, reply::bulk);
        }
    }

    private static void randomMembers(Reply reply, SetValue set, Draw draw) {
        int count = draw.begin(set.size());
        Consumer<Slice> writer = member -> {
            draw.next();
            reply.bulk(member);
        };
        if (draw.repeats()) {
            set.sampleWithRepeats(count, writer);
        } else {
            set.sample(count, writer);
        }
    }

    private static void scan(Call call) {
        ScanPage.run(call, SETS, (set, cursor, count, page) -> set.scan(cursor, count, page::add));
    }
}
