package dev.pyrope.resp.commands.set;

import static dev.pyrope.resp.commands.set.SetCommands.UNORDERED;
import static dev.pyrope.resp.commands.set.SetCommands.set;
import static dev.pyrope.resp.commands.syntax.Family.SETS;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.OW;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.objects.SetValue;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.commands.syntax.ResultSize;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.KeyFlag;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.function.Function;

/** Intersections, unions and differences of sets. */
final class SetAlgebraCommands {
    private SetAlgebraCommands() {}

    static void register(CommandTable table) {
        table.add(returning("sinter", Operands::intersection, "Returns the members that are in all of some sets."));
        table.add(returning("sunion", Operands::union, "Returns the members that are in any of some sets."));
        table.add(returning(
                "sdiff", Operands::difference, "Returns the members of a set that are in none of the others."));
        table.add(storing("sinterstore", RW, Operands::intersection, "Stores the result of SINTER."));
        table.add(storing("sunionstore", OW, Operands::union, "Stores the result of SUNION."));
        table.add(storing("sdiffstore", OW, Operands::difference, "Stores the result of SDIFF."));
        table.add(set(
                        "sintercard",
                        -3,
                        "numkeys key... [LIMIT limit]",
                        "Counts the members that are in all of some sets.")
                .flags(READONLY)
                .countedKeys(1, RO, ACCESS)
                .scope(Scope.STEPS)
                .runs(SetAlgebraCommands::countCommon));
    }

    private static Command returning(String name, Function<Operands, SetValue> operation, String summary) {
        return set(name, -2, "key...", summary)
                .flags(READONLY)
                .tips(UNORDERED)
                .keysFrom(1, 1, RO, ACCESS)
                .scope(Scope.STEPS)
                .runs(call -> SetReadCommands.replyWithMembers(call.reply(), combine(call, 1, operation)));
    }

    private static Command storing(
            String name, KeyFlag access, Function<Operands, SetValue> operation, String summary) {
        return set(name, -3, "destination key...", summary)
                .flags(WRITE, DENYOOM)
                .key(1, access, UPDATE)
                .keysFrom(2, 1, RO, ACCESS)
                .rewrites(ResultSize.of(
                        request -> new Range(2, request.count()),
                        (call, size) -> operation
                                .apply(Operands.at(call, 2, call.request().count()))
                                .forEach(size::add)))
                .runs(call -> SETS.store(call, 1, name, combine(call, 2, operation)));
    }

    private static SetValue combine(Call call, int first, Function<Operands, SetValue> operation) {
        return operation.apply(Operands.lookUp(call, first, call.request().count()));
    }

    private static void countCommon(Call call) {
        Request request = call.request();
        long keys = request.integerBetween(1, 1, Long.MAX_VALUE, "ERR numkeys should be greater than 0");
        if (keys > request.count() - 2) {
            throw new ErrorReply("ERR Number of keys can't be greater than number of args");
        }
        int end = 2 + (int) keys;
        long limit = 0;
        for (int index = end; index < request.count(); index += 2) {
            if (!request.is(index, "limit")) {
                throw ErrorReply.syntax();
            }
            limit = request.integerBetween(
                    Options.value(request, index + 1), 0, Long.MAX_VALUE, "ERR LIMIT can't be negative");
        }
        long enough = limit == 0 ? Long.MAX_VALUE : limit;
        call.reply().integer(Math.min(enough, Operands.lookUp(call, 2, end).intersect(enough, member -> {})));
    }
}
