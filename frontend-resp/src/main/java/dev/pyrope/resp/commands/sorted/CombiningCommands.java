package dev.pyrope.resp.commands.sorted;

import static dev.pyrope.resp.commands.sorted.SortedSets.row;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.OW;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.commands.syntax.ResultSize;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.List;

/** The commands that combine sorted sets and sets. */
final class CombiningCommands {
    private static final String KEYS = "numkeys key...";
    private static final String WEIGHED_KEYS = KEYS + " [WEIGHTS weight...] [AGGREGATE <SUM|MIN|MAX>]";

    private enum Operation {
        UNION,
        INTERSECTION,
        DIFFERENCE;

        SortedSetValue apply(List<Source> sources, Aggregate aggregate) {
            return switch (this) {
                case UNION -> Combination.union(sources, aggregate);
                case INTERSECTION -> Combination.intersection(sources, aggregate);
                case DIFFERENCE -> Combination.difference(sources);
            };
        }
    }

    private CombiningCommands() {}

    static void register(CommandTable table) {
        add(table, "zunion", Operation.UNION, "the members that are in any of some sorted sets");
        add(table, "zinter", Operation.INTERSECTION, "the members that are in all of some sorted sets");
        add(table, "zdiff", Operation.DIFFERENCE, "the members of one sorted set that are in none of some others");
        table.add(row(
                        "zintercard",
                        -3,
                        KEYS + " [LIMIT limit]",
                        "Counts the members that are in all of some sorted sets.")
                .flags(READONLY)
                .countedKeys(1, RO, ACCESS)
                .runs(CombiningCommands::countCommon));
    }

    private static void add(CommandTable table, String name, Operation operation, String result) {
        String syntax = operation == Operation.DIFFERENCE ? KEYS : WEIGHED_KEYS;
        String storing = name + "store";
        table.add(row(name, -3, syntax + " [WITHSCORES]", "Returns " + result + ".")
                .flags(READONLY)
                .countedKeys(1, RO, ACCESS)
                .runs(call -> combine(call, operation, false)));
        table.add(row(storing, -4, "destination " + syntax, "Stores " + result + ".")
                .flags(WRITE, DENYOOM)
                .key(1, OW, UPDATE)
                .countedKeys(2, RO, ACCESS)
                .rewrites(ResultSize.of(
                        request -> sourceKeys(request, 2, storing),
                        (call, size) -> rehearse(call, operation, storing, size)))
                .runs(call -> combine(call, operation, true)));
    }

    private static void combine(Call call, Operation operation, boolean stores) {
        Request request = call.request();
        int counter = stores ? 2 : 1;
        List<Source> sources = sources(call, counter);
        boolean weighs = operation != Operation.DIFFERENCE;
        Aggregate aggregate = Aggregate.SUM;
        boolean withScores = false;
        for (int index = counter + 1 + sources.size(); index < request.count(); index++) {
            if (weighs && request.is(index, "weights") && index + sources.size() < request.count()) {
                for (Source source : sources) {
                    source.weight(request.number(++index, "ERR weight value is not a float"));
                }
            } else if (weighs && request.is(index, "aggregate")) {
                aggregate = Aggregate.parse(request, Options.value(request, ++index));
            } else if (!stores && request.is(index, "withscores")) {
                withScores = true;
            } else {
                throw ErrorReply.syntax();
            }
        }
        SortedSetValue result = operation.apply(sources, aggregate);
        if (stores) {
            SortedSets.store(call, 1, result, call.command().name());
        } else {
            Listing.of(call.reply(), withScores).write(call.reply(), result, new Range(0, result.size()), false);
        }
    }

    private static void countCommon(Call call) {
        Request request = call.request();
        List<Source> sources = sources(call, 1);
        long limit = 0;
        for (int index = 2 + sources.size(); index < request.count(); index += 2) {
            if (!request.is(index, "limit")) {
                throw ErrorReply.syntax();
            }
            limit = request.positive(Options.value(request, index + 1), "ERR LIMIT can't be negative");
        }
        call.reply().integer(Combination.intersectionSize(sources, limit == 0 ? Long.MAX_VALUE : limit));
    }

    /** Weights and the aggregate decide only the scores. */
    private static void rehearse(Call call, Operation operation, String name, ResultSize size) {
        List<Source> sources = sources(call, sourceKeys(call.request(), 2, name), false);
        operation.apply(sources, Aggregate.SUM).forEach((member, score) -> size.addScored(member));
    }

    /** Looks up the keys after the count at this index. */
    private static List<Source> sources(Call call, int counter) {
        return sources(call, sourceKeys(call.request(), counter, call.command().name()), true);
    }

    private static List<Source> sources(Call call, Range keys, boolean counted) {
        List<Source> sources = new ArrayList<>();
        for (int index = keys.from(); index < keys.to(); index++) {
            sources.add(new Source(call, index, counted));
        }
        return sources;
    }

    private static Range sourceKeys(Request request, int counter, String name) {
        long count = request.integer(counter);
        if (count < 1) {
            throw new ErrorReply("ERR at least 1 input key is needed for '" + name + "' command");
        }
        if (count >= request.count() - counter) {
            throw ErrorReply.syntax();
        }
        return new Range(counter + 1, counter + 1 + (int) count);
    }
}
