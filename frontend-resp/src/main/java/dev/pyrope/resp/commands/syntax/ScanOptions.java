package dev.pyrope.resp.commands.syntax;

import dev.pyrope.resp.text.Glob;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The arguments and the reply of SCAN and its kin. */
public final class ScanOptions {
    /** The most steps of pattern matching that an event loop does for one command. */
    public static final long MAX_MATCHING_ON_LOOP = 4_000_000;

    static final ScanOptions DEFAULTS = new ScanOptions();

    private static final int DEFAULT_COUNT = 10;

    private @Nullable Glob pattern;
    private int count = DEFAULT_COUNT;
    private @Nullable String type;

    private ScanOptions() {}

    private ScanOptions(Request request, int first, boolean takesType) {
        for (int index = first; index < request.count(); index += 2) {
            int value = Options.value(request, index + 1);
            if (request.is(index, "match")) {
                pattern = request.is(value, "*") ? null : new Glob(request.bytes(value));
            } else if (request.is(index, "count") && request.integer(value) > 0) {
                count = (int) Math.min(request.integer(value), Integer.MAX_VALUE);
            } else if (request.is(index, "type") && takesType) {
                type = request.lowerCase(value);
            } else {
                throw ErrorReply.syntax();
            }
        }
    }

    /** Reads MATCH and COUNT, from this index to the end. */
    static ScanOptions parse(Request request, int first) {
        return new ScanOptions(request, first, false);
    }

    /** Reads MATCH, COUNT and TYPE, from this index to the end. */
    public static ScanOptions parseWithType(Request request, int first) {
        return new ScanOptions(request, first, true);
    }

    /** The argument as 64 bits. Redis reads a cursor as C does: it may be empty or have a sign. */
    public static long cursor(Request request, int index) {
        String text = request.excerpt(index);
        try {
            if (text.startsWith("-") && !text.startsWith("-+")) {
                return -Long.parseUnsignedLong(text.substring(1));
            }
            return text.isEmpty() ? 0 : Long.parseUnsignedLong(text);
        } catch (NumberFormatException malformed) {
            throw new ErrorReply("ERR invalid cursor");
        }
    }

    /** Writes a page: the next cursor and the strings. For an absent key these are 0 and none. */
    public static void reply(Reply reply, long cursor, List<byte[]> strings) {
        reply.array(2);
        reply.bulk(Long.toUnsignedString(cursor));
        reply.bulks(strings);
    }

    /** How many elements to look at. It is the client's number, so it must not size an allocation. */
    public int count() {
        return count;
    }

    /** The argument of TYPE in lower case, if there was one. */
    public @Nullable String type() {
        return type;
    }

    public boolean matches(byte[] name) {
        return pattern == null || pattern.matches(name);
    }

    /** The most steps that matching this name can take. */
    public long cost(byte[] name) {
        return pattern == null ? 0 : pattern.cost(name);
    }
}
