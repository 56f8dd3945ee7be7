package dev.pyrope.resp.commands.sorted;

import dev.pyrope.Slice;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.wire.Doubles;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** What the two ends of a range are given as. */
enum By {
    RANK,
    SCORE,
    LEX;

    /** Reads the ends at these indexes, and returns what finds their ranks in a set, lowest first. */
    Function<SortedSetValue, Range> parse(Request request, int low, int high) {
        return switch (this) {
            case RANK -> {
                long start = request.integer(low);
                long stop = request.integer(high);
                yield set -> Range.of(start, stop, set.size());
            }
            case SCORE -> between(score(request, low, false), score(request, high, true));
            case LEX -> between(member(request, low, false), member(request, high, true));
        };
    }

    private static Function<SortedSetValue, Range> between(
            ToIntFunction<SortedSetValue> low, ToIntFunction<SortedSetValue> high) {
        return set -> {
            int from = low.applyAsInt(set);
            return new Range(from, Math.max(from, high.applyAsInt(set)));
        };
    }

    private static ToIntFunction<SortedSetValue> score(Request request, int index, boolean upper) {
        boolean open = firstByte(request, index) == '(';
        int skipped = open ? 1 : 0;
        double score = Doubles.parseLeniently(
                request.array(), request.offset(index) + skipped, request.length(index) - skipped);
        if (Double.isNaN(score)) {
            throw new ErrorReply("ERR min or max is not a float");
        }
        return set -> set.countBelow(score, upper != open);
    }

    private static ToIntFunction<SortedSetValue> member(Request request, int index, boolean upper) {
        int sign = firstByte(request, index);
        if (sign == '(' || sign == '[') {
            Slice member = new Slice().wrap(request.array(), request.offset(index) + 1, request.length(index) - 1);
            return set -> set.countBelow(member, upper == (sign == '['));
        }
        return switch (request.excerpt(index, 2)) {
            case "-" -> set -> 0;
            case "+" -> SortedSetValue::size;
            default -> throw new ErrorReply("ERR min or max not valid string range item");
        };
    }

    private static int firstByte(Request request, int index) {
        return request.length(index) == 0 ? 0 : request.array()[request.offset(index)];
    }
}
