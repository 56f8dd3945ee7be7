package dev.pyrope.resp.commands.sorted;

import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The arguments of ZRANGE, its older forms and ZRANGESTORE. */
final class RangeQuery {
    private static final long NO_LIMIT = -1;

    private final Function<SortedSetValue, Range> ends;
    private By by;
    private boolean descending;
    private boolean withScores;
    private long offset;
    private long limit = NO_LIMIT;

    /**
     * Reads all that follows the source's key.
     *
     * @param key the index of that key, which is 1 unless the result is stored
     * @param fixed what an older form goes by, or null if options choose that and the direction
     */
    RangeQuery(Request request, int key, @Nullable By fixed, boolean descending) {
        this.by = fixed == null ? By.RANK : fixed;
        this.descending = descending;
        for (int index = key + 3; index < request.count(); index++) {
            if (request.is(index, "withscores") && key == 1) {
                withScores = true;
            } else if (request.is(index, "limit") && index + 2 < request.count()) {
                offset = request.integer(++index);
                limit = request.integer(++index);
            } else if (fixed != null || !chooseOrder(request, index)) {
                throw ErrorReply.syntax();
            }
        }
        if (limit != NO_LIMIT && by == By.RANK) {
            throw new ErrorReply(
                    "ERR syntax error, LIMIT is only supported in combination with either BYSCORE or BYLEX");
        }
        if (withScores && by == By.LEX) {
            throw new ErrorReply("ERR syntax error, WITHSCORES not supported in combination with BYLEX");
        }
        boolean highFirst = this.descending && by != By.RANK;
        ends = highFirst ? by.parse(request, key + 2, key + 1) : by.parse(request, key + 1, key + 2);
    }

    void reply(SortedSetValue set, Reply reply) {
        Listing.of(reply, withScores).write(reply, set, ranks(set), descending);
    }

    /** The ranks of the members that are asked for. */
    Range ranks(SortedSetValue set) {
        Range range = ends.apply(set);
        if (by == By.RANK) {
            return descending ? new Range(set.size() - range.to(), set.size() - range.from()) : range;
        }
        int skipped = (int) (offset < 0 ? range.count() : Math.min(offset, range.count()));
        int count = (int) Math.min(range.count() - skipped, limit < 0 ? Long.MAX_VALUE : limit);
        int from = descending ? range.to() - skipped - count : range.from() + skipped;
        return new Range(from, from + count);
    }

    private boolean chooseOrder(Request request, int index) {
        if (request.is(index, "rev") && !descending) {
            descending = true;
        } else if (request.is(index, "byscore") && by == By.RANK) {
            by = By.SCORE;
        } else if (request.is(index, "bylex") && by == By.RANK) {
            by = By.LEX;
        } else {
            return false;
        }
        return true;
    }
}
