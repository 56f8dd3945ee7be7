package dev.pyrope.resp.commands.sorted;

import static dev.pyrope.resp.commands.sorted.SortedSets.row;
import static dev.pyrope.resp.commands.syntax.Family.SORTED_SETS;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.resp.commands.syntax.ScanPage;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.wire.Doubles;
import dev.pyrope.resp.wire.Reply;

/** The commands on named members of one sorted set, and the way in to all the others. */
public final class SortedSetCommands {
    private SortedSetCommands() {}

    public static void register(CommandTable table) {
        table.add(row(
                        "zadd",
                        -4,
                        "key [NX|XX] [GT|LT] [CH] [INCR] <score member>...",
                        "Adds members to a sorted set, or changes their scores.")
                .flags(WRITE, DENYOOM, FAST)
                .key(1, RW, UPDATE)
                .runs(call -> Addition.zadd(call, false)));
        table.add(row("zincrby", 4, "key increment member", "Adds a number to a member's score.")
                .flags(WRITE, DENYOOM, FAST)
                .key(1, RW, ACCESS, UPDATE)
                .runs(call -> Addition.zadd(call, true)));
        table.add(row("zrem", -3, "key member...", "Removes members from a sorted set.")
                .flags(WRITE, FAST)
                .key(1, RW, DELETE)
                .runs(SortedSetCommands::remove));
        table.add(row("zcard", 2, "key", "Returns the number of members in a sorted set.")
                .flags(READONLY, FAST)
                .key(1, RO)
                .runs(call -> SORTED_SETS.read(call, 1, set -> call.reply().integer(set.size()))));
        table.add(row("zscore", 3, "key member", "Returns a member's score.")
                .flags(READONLY, FAST)
                .key(1, RO, ACCESS)
                .runs(SortedSetCommands::scores));
        table.add(row("zmscore", -3, "key member...", "Returns the scores of several members.")
                .flags(READONLY, FAST)
                .key(1, RO, ACCESS)
                .runs(call -> {
                    call.reply().array(call.request().count() - 2);
                    scores(call);
                }));
        table.add(row("zrank", 3, "key member", "Returns how many members come before one.")
                .flags(READONLY, FAST)
                .key(1, RO, ACCESS)
                .runs(call -> rank(call, false)));
        table.add(row("zrevrank", 3, "key member", "Returns how many members come after one.")
                .flags(READONLY, FAST)
                .key(1, RO, ACCESS)
                .runs(call -> rank(call, true)));
        table.add(row(
                        "zscan",
                        -3,
                        "key cursor [MATCH pattern] [COUNT count]",
                        "Walks over a sorted set, some members at a time.")
                .flags(READONLY)
                .tips("nondeterministic_output")
                .key(1, RO, ACCESS)
                .runs(SortedSetCommands::scan));
        table.add(row("zrandmember", -2, "key [count [WITHSCORES]]", "Returns members of a sorted set at random.")
                .flags(READONLY)
                .tips("nondeterministic_output")
                .key(1, RO, ACCESS)
                .runs(RandomMembers::run));
        RangeCommands.register(table);
        PopCommands.register(table);
        CombiningCommands.register(table);
    }

    /** Nil for NaN. */
    static void replyWithScore(Reply reply, double score) {
        if (Double.isNaN(score)) {
            reply.nil();
        } else {
            reply.number(score);
        }
    }

    private static void remove(Call call) {
        int removed = SORTED_SETS.shrink(call, 1, "zrem", set -> {
            for (int index = 2; index < call.request().count(); index++) {
                set.remove(call.value(index));
            }
        });
        call.reply().integer(removed);
    }

    private static void scores(Call call) {
        SORTED_SETS.read(call, 1, set -> {
            for (int index = 2; index < call.request().count(); index++) {
                replyWithScore(call.reply(), set.score(call.value(index)));
            }
        });
    }

    private static void rank(Call call, boolean descending) {
        SORTED_SETS.read(call, 1, set -> {
            int rank = set.rank(call.value(2));
            if (rank < 0) {
                call.reply().nil();
            } else {
                call.reply().integer(descending ? set.size() - 1 - rank : rank);
            }
        });
    }

    private static void scan(Call call) {
        ScanPage.run(
                call,
                SORTED_SETS,
                (set, cursor, count, page) -> set.scan(
                        cursor,
                        count,
                        (member, score) ->
                                page.add(member, () -> scanned(score, SortedSets.isCompact(set.size(), member)))));
    }

    /** Redis prints a whole score of a compact set in full. */
    private static byte[] scanned(double score, boolean isCompact) {
        boolean inFull = isCompact && Math.abs(score) <= 0x1p62 && score == Math.rint(score);
        return (inFull ? Long.toString((long) score) : Doubles.format(score)).getBytes(ISO_8859_1);
    }
}
