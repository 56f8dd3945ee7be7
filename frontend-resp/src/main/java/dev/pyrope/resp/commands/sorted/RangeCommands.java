package dev.pyrope.resp.commands.sorted;

import static dev.pyrope.resp.commands.sorted.SortedSets.row;
import static dev.pyrope.resp.commands.syntax.Family.SORTED_SETS;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.OW;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.commands.syntax.ResultSize;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reading, counting, copying and removing ranges of a sorted set. */
final class RangeCommands {
    private static final String LIMIT = "[LIMIT offset count]";
    private static final String CHOICES = "[BYSCORE|BYLEX] [REV] " + LIMIT;

    private RangeCommands() {}

    static void register(CommandTable table) {
        table.add(reader(
                        "zrange",
                        "key start stop " + CHOICES + " [WITHSCORES]",
                        "Returns a range of ranks, scores or members.")
                .runs(call -> range(call, null, false)));
        table.add(reader(
                        "zrevrange",
                        "key start stop [WITHSCORES]",
                        "Returns a range of ranks, counted from the highest.")
                .runs(call -> range(call, By.RANK, true)));
        table.add(
                reader("zrangebyscore", "key min max [WITHSCORES] " + LIMIT, "Returns the members between two scores.")
                        .runs(call -> range(call, By.SCORE, false)));
        table.add(reader(
                        "zrevrangebyscore",
                        "key max min [WITHSCORES] " + LIMIT,
                        "Returns the members between two scores, highest first.")
                .runs(call -> range(call, By.SCORE, true)));
        table.add(reader("zrangebylex", "key min max " + LIMIT, "Returns the members between two strings.")
                .runs(call -> range(call, By.LEX, false)));
        table.add(
                reader("zrevrangebylex", "key max min " + LIMIT, "Returns the members between two strings, last first.")
                        .runs(call -> range(call, By.LEX, true)));
        table.add(row(
                        "zrangestore",
                        -5,
                        "destination source start stop " + CHOICES,
                        "Copies a range of a sorted set to a key.")
                .flags(WRITE, DENYOOM)
                .key(1, OW, UPDATE)
                .key(2, RO, ACCESS)
                .rewrites(ResultSize.of(request -> new Range(2, 3), RangeCommands::rehearse))
                .runs(RangeCommands::store));
        table.add(counter("zcount", By.SCORE, "Counts the members between two scores."));
        table.add(counter("zlexcount", By.LEX, "Counts the members between two strings."));
        table.add(remover("zremrangebyrank", By.RANK, "key start stop", "Removes a range of ranks."));
        table.add(remover("zremrangebyscore", By.SCORE, "key min max", "Removes the members between two scores."));
        table.add(remover("zremrangebylex", By.LEX, "key min max", "Removes the members between two strings."));
    }

    private static Command.Builder reader(String name, String syntax, String summary) {
        return row(name, -4, syntax, summary).flags(READONLY).key(1, RO, ACCESS);
    }

    private static Command counter(String name, By by, String summary) {
        return row(name, 4, "key min max", summary)
                .flags(READONLY, FAST)
                .key(1, RO, ACCESS)
                .runs(call -> count(call, by));
    }

    private static Command remover(String name, By by, String syntax, String summary) {
        return row(name, 4, syntax, summary).flags(WRITE).key(1, RW, DELETE).runs(call -> remove(call, by, name));
    }

    private static void range(Call call, @Nullable By by, boolean descending) {
        RangeQuery query = new RangeQuery(call.request(), 1, by, descending);
        SORTED_SETS.read(call, 1, set -> query.reply(set, call.reply()));
    }

    private static void store(Call call) {
        RangeQuery query = new RangeQuery(call.request(), 2, null, false);
        SortedSetValue result = CollectionType.SORTED_SET.create();
        SORTED_SETS.read(call, 2, set -> SortedSets.forEach(set, query.ranks(set), false, result::put));
        SortedSets.store(call, 1, result, "zrangestore");
    }

    private static void rehearse(Call call, ResultSize size) {
        RangeQuery query = new RangeQuery(call.request(), 2, null, false);
        CollectionType.SORTED_SET.read(
                call.session(),
                call.key(2),
                set -> SortedSets.forEach(set, query.ranks(set), false, (member, score) -> size.addScored(member)));
    }

    private static void count(Call call, By by) {
        Function<SortedSetValue, Range> ends = by.parse(call.request(), 2, 3);
        SORTED_SETS.read(call, 1, set -> call.reply().integer(ends.apply(set).count()));
    }

    private static void remove(Call call, By by, String event) {
        Function<SortedSetValue, Range> ends = by.parse(call.request(), 2, 3);
        int removed = SORTED_SETS.shrink(call, 1, event, set -> {
            Range range = ends.apply(set);
            set.removeRange(range.from(), range.to());
        });
        call.reply().integer(removed);
    }
}
