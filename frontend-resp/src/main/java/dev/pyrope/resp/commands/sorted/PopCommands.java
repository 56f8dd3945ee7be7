package dev.pyrope.resp.commands.sorted;

import static dev.pyrope.resp.commands.sorted.SortedSets.row;
import static dev.pyrope.resp.commands.syntax.Family.SORTED_SETS;
import static dev.pyrope.resp.dispatch.Flag.BLOCKING;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;

import dev.pyrope.Slice;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Timeouts;
import dev.pyrope.resp.dispatch.Wait;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.function.IntFunction;
import java.util.function.ObjDoubleConsumer;

/** Taking the lowest or highest members of a sorted set, at once or when there are any. */
final class PopCommands {
    private static final String MANY = "numkeys key... <MIN|MAX> [COUNT count]";

    private PopCommands() {}

    static void register(CommandTable table) {
        table.add(row("zpopmin", -2, "key [count]", "Removes and returns the members with the lowest scores.")
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, DELETE)
                .runs(call -> pop(call, false)));
        table.add(row("zpopmax", -2, "key [count]", "Removes and returns the members with the highest scores.")
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, DELETE)
                .runs(call -> pop(call, true)));
        table.add(row("bzpopmin", -3, "key... timeout", "Takes the lowest member of the first sorted set to have any.")
                .flags(WRITE, NOSCRIPT, BLOCKING, FAST)
                .keys(1, -2, RW, ACCESS, DELETE)
                .runs(call -> awaitOne(call, false)));
        table.add(row("bzpopmax", -3, "key... timeout", "Takes the highest member of the first sorted set to have any.")
                .flags(WRITE, NOSCRIPT, BLOCKING, FAST)
                .keys(1, -2, RW, ACCESS, DELETE)
                .runs(call -> awaitOne(call, true)));
        table.add(row("zmpop", -4, MANY, "Takes members from one end of the first sorted set that has any.")
                .flags(WRITE)
                .countedKeys(1, RW, ACCESS, DELETE)
                .runs(PopCommands::popMany));
        table.add(row("bzmpop", -5, "timeout " + MANY, "Like ZMPOP, but waits until a sorted set has members.")
                .flags(WRITE, BLOCKING)
                .countedKeys(2, RW, ACCESS, DELETE)
                .runs(PopCommands::awaitMany));
    }

    private static void pop(Call call, boolean highest) {
        Request request = call.request();
        if (request.count() > 3) {
            throw ErrorReply.syntax();
        }
        boolean counted = request.count() == 3;
        Reply reply = call.reply();
        Listing listing = counted ? Listing.of(reply, true) : Listing.FLAT;
        if (!take(call, 1, highest, counted ? request.positive(2) : 1, taken -> listing.start(reply, taken))) {
            reply.array(0);
        }
    }

    private static void awaitOne(Call call, boolean highest) {
        int last = call.request().count() - 1;
        await(call, 1, last - 1, Timeouts.seconds(call, last), (again, key) -> takeOne(again, key, highest));
    }

    private static void popMany(Call call) {
        int keys = keyCount(call.request(), 1);
        if (!tryEach(call, 2, keys, readEndAndCount(call.request(), 2 + keys))) {
            call.reply().nilArray();
        }
    }

    private static void awaitMany(Call call) {
        int keys = keyCount(call.request(), 2);
        Wait.Retry attempt = readEndAndCount(call.request(), 3 + keys);
        await(call, 3, keys, Timeouts.seconds(call, 1), attempt);
    }

    private static int keyCount(Request request, int index) {
        long keys = request.integerBetween(index, 1, Long.MAX_VALUE, "ERR numkeys should be greater than 0");
        if (keys >= request.count() - index - 1) {
            throw ErrorReply.syntax();
        }
        return (int) keys;
    }

    private static Wait.Retry readEndAndCount(Request request, int index) {
        boolean highest = Options.either(request, index, "max", "min");
        boolean counted = index + 2 < request.count() && request.is(index + 1, "count");
        long count = counted
                ? request.integerBetween(index + 2, 1, Long.MAX_VALUE, "ERR count should be greater than 0")
                : 1;
        if (request.count() > index + (counted ? 3 : 1)) {
            throw ErrorReply.syntax();
        }
        return (call, key) -> take(call, key, highest, count, taken -> {
            call.reply().array(2);
            call.reply().bulk(call.request(), key);
            return Listing.PAIRS.start(call.reply(), taken);
        });
    }

    private static void await(Call call, int firstKey, int keys, long timeoutMillis, Wait.Retry attempt) {
        if (!tryEach(call, firstKey, keys, attempt)) {
            call.block(Wait.forKeys(CollectionType.SORTED_SET, firstKey, keys, timeoutMillis, attempt));
        }
    }

    private static boolean tryEach(Call call, int firstKey, int keys, Wait.Retry attempt) {
        for (int key = firstKey; key < firstKey + keys; key++) {
            if (attempt.serve(call, key)) {
                return true;
            }
        }
        return false;
    }

    private static boolean takeOne(Call call, int key, boolean highest) {
        return take(call, key, highest, 1, taken -> (member, score) -> {
            call.reply().array(3);
            call.reply().bulk(call.request(), key);
            call.reply().bulk(member);
            call.reply().number(score);
        });
    }

    /**
     * Removes up to so many members and replies with them, or returns false and does neither if there are none.
     *
     * @param startReply is given their number, and returns what writes each
     */
    private static boolean take(
            Call call, int key, boolean highest, long count, IntFunction<ObjDoubleConsumer<Slice>> startReply) {
        int removed = SORTED_SETS.shrink(call, key, highest ? "zpopmax" : "zpopmin", set -> {
            int taken = (int) Math.min(count, set.size());
            if (taken > 0) {
                Range range = highest ? new Range(set.size() - taken, set.size()) : new Range(0, taken);
                SortedSets.forEach(set, range, highest, startReply.apply(taken));
                set.removeRange(range.from(), range.to());
            }
        });
        return removed > 0;
    }
}
