package dev.pyrope.resp.commands.stream;

import dev.pyrope.objects.StreamId;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the IDs of entries from arguments. */
final class Ids {
    /** A sequence number with all bits set, for an ID that ends a range. */
    private static final long LAST = -1;

    private static final int MAX_LENGTH = 127;

    private Ids() {}

    /** An ID whose sequence number may be left out. */
    static StreamId exact(Request request, int index) {
        return required(parse(text(request, index, 0), 0));
    }

    /** Like {@link #exact}, with null for any other argument. */
    static @Nullable StreamId exactOrNull(Request request, int index) {
        return parse(text(request, index, 0), 0);
    }

    /** The arguments from this one on. */
    static List<StreamId> allFrom(Request request, int first) {
        List<StreamId> ids = new ArrayList<>();
        for (int index = first; index < request.count(); index++) {
            ids.add(exact(request, index));
        }
        return ids;
    }

    /** The first ID of the millisecond in an argument like {@code 15-*}, or null if it has another form. */
    static @Nullable StreamId openEnded(Request request, int index) {
        String text = text(request, index, 0);
        return text.endsWith("-*") && text.indexOf('-') == text.length() - 2
                ? parse(text.substring(0, text.length() - 2), 0)
                : null;
    }

    /** Like {@link #exact}, or else {@code -} or {@code +} for the least or the greatest ID. */
    static StreamId bound(Request request, int index) {
        return bound(request, index, 0);
    }

    /** The first ID in a range. A parenthesis before the argument leaves that one out. */
    static StreamId start(Request request, int index) {
        if (!isExclusive(request, index)) {
            return bound(request, index, 0);
        }
        StreamId excluded = required(parse(text(request, index, 1), 0));
        if (excluded.equals(StreamId.MAX)) {
            throw new ErrorReply("ERR invalid start ID for the interval");
        }
        return excluded.next();
    }

    /** The last ID in a range. A time alone stands for the last ID of its millisecond. */
    static StreamId end(Request request, int index) {
        if (!isExclusive(request, index)) {
            return bound(request, index, LAST);
        }
        StreamId excluded = required(parse(text(request, index, 1), LAST));
        if (excluded.equals(StreamId.MIN)) {
            throw new ErrorReply("ERR invalid end ID for the interval");
        }
        return excluded.previous();
    }

    /** The ID to search after, to find the entries from this one on. */
    static StreamId before(StreamId start) {
        return start.equals(StreamId.MIN) ? start : start.previous();
    }

    private static StreamId bound(Request request, int index, long sequence) {
        String text = text(request, index, 0);
        return switch (text) {
            case "-" -> StreamId.MIN;
            case "+" -> StreamId.MAX;
            default -> required(parse(text, sequence));
        };
    }

    private static boolean isExclusive(Request request, int index) {
        return request.length(index) > 1 && request.array()[request.offset(index)] == '(';
    }

    private static StreamId required(@Nullable StreamId id) {
        if (id == null) {
            throw new ErrorReply("ERR Invalid stream ID specified as stream command argument");
        }
        return id;
    }

    /** Empty for an argument that is too long. */
    private static String text(Request request, int index, int skipped) {
        return request.length(index) - skipped > MAX_LENGTH
                ? ""
                : request.excerpt(index).substring(skipped);
    }

    private static @Nullable StreamId parse(String text, long sequence) {
        int dash = text.indexOf('-');
        try {
            return dash < 0
                    ? new StreamId(unsigned(text), sequence)
                    : new StreamId(unsigned(text.substring(0, dash)), unsigned(text.substring(dash + 1)));
        } catch (NumberFormatException invalid) {
            return null;
        }
    }

    /** Redis refuses a plain negative integer, and leaves the rest to C, which takes blanks, signs and leading zeros. */
    private static long unsigned(String text) {
        int first = 0;
        while (first < text.length() && " \t\n\013\f\r".indexOf(text.charAt(first)) >= 0) {
            first++;
        }
        if (!text.startsWith("-", first)) {
            return Long.parseUnsignedLong(text, first, text.length(), 10);
        }
        long negated = -Long.parseUnsignedLong(text, first + 1, text.length(), 10);
        if (text.startsWith("+", first + 1) || text.equals(Long.toString(negated))) {
            throw new NumberFormatException(text);
        }
        return negated;
    }
}
