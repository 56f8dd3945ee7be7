package dev.pyrope.resp.commands.stream;

import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import org.jspecify.annotations.Nullable;

/** The options of XTRIM, and those that XADD takes before its ID. */
final class Trimming {
    static final String SYNTAX = "<MAXLEN|MINID> [=|~] threshold [LIMIT count]";

    private static final long ABSENT = -1;

    /** Without LIMIT, one approximate trimming removes about this many blocks at most. */
    private static final long DEFAULT_BLOCKS = 100;

    private static final long DEFAULT_BLOCK_ENTRIES = 100;
    private static final long MAX_DEFAULT_LIMIT = 1_000_000;

    private long maxLength = ABSENT;
    private @Nullable StreamId minId;
    private boolean approximate;
    private long limit = ABSENT;

    /** Reads the option at this index, and returns the index after it, or the same if there is none. */
    int read(Request request, int index) {
        if (index + 1 >= request.count()) {
            return index;
        }
        if (request.is(index, "limit")) {
            limit = notNegative(request, index + 1, "LIMIT");
            return index + 2;
        }
        boolean byLength = request.is(index, "maxlen");
        if (!byLength && !request.is(index, "minid")) {
            return index;
        }
        if (hasThreshold()) {
            throw syntax("MAXLEN and MINID options at the same time are not compatible");
        }
        int threshold = index + 1;
        if (threshold + 1 < request.count() && (request.is(threshold, "~") || request.is(threshold, "="))) {
            approximate = request.is(threshold++, "~");
        }
        if (byLength) {
            maxLength = notNegative(request, threshold, "MAXLEN");
        } else {
            minId = Ids.exact(request, threshold);
        }
        return threshold + 1;
    }

    /** Checks that the options go together. */
    void check(boolean needsThreshold) {
        if (limit > 0 && !hasThreshold()) {
            throw syntax("LIMIT cannot be used without specifying a trimming strategy");
        }
        if (needsThreshold && !hasThreshold()) {
            throw syntax("XTRIM must be called with a trimming strategy");
        }
        if (limit != ABSENT && !approximate) {
            throw syntax("LIMIT cannot be used without the special ~ option");
        }
    }

    /** Returns how many entries went. */
    long apply(StreamValue stream, long blockEntries) {
        if (minId != null) {
            return approximate ? stream.trimBlocksBefore(minId, limit(blockEntries)) : stream.trimBefore(minId);
        }
        if (maxLength != ABSENT) {
            return approximate ? stream.trimBlocksToSize(maxLength, limit(blockEntries)) : stream.trimToSize(maxLength);
        }
        return 0;
    }

    private long limit(long blockEntries) {
        if (limit != ABSENT) {
            return limit == 0 ? Long.MAX_VALUE : limit;
        }
        long perBlock = blockEntries == 0 ? DEFAULT_BLOCK_ENTRIES : blockEntries;
        return DEFAULT_BLOCKS * Math.min(perBlock, MAX_DEFAULT_LIMIT / DEFAULT_BLOCKS);
    }

    private boolean hasThreshold() {
        return maxLength != ABSENT || minId != null;
    }

    private static long notNegative(Request request, int index, String option) {
        long number = request.integer(index);
        if (number < 0) {
            throw new ErrorReply("ERR The " + option + " argument must be >= 0.");
        }
        return number;
    }

    private static ErrorReply syntax(String fault) {
        return new ErrorReply("ERR syntax error, " + fault);
    }
}
