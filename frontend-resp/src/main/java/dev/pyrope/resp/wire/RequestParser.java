package dev.pyrope.resp.wire;

import dev.pyrope.resp.text.Decimal;
import org.jspecify.annotations.Nullable;

/**
 * Finds the requests in one connection's input, without copying them.
 *
 * <p>Of an unfinished request it remembers only how far it has checked. Each later call goes on from there, and the call
 * that reaches the end goes over the request once more to note its arguments. So the time is linear however the bytes
 * are split, and no announced length or count reserves any memory.
 */
public final class RequestParser {
    /** The result of {@link #parse} when the request's end has not arrived. */
    public static final int INCOMPLETE = -1;

    /** The longest inline request or header. */
    private static final int MAX_LINE = 64 * 1024;

    private static final int CRLF = 2;

    // The most that a client may announce before it has authenticated.
    private static final int RESTRICTED_ARGUMENTS = 10;
    private static final int RESTRICTED_LENGTH = 16 << 10;

    private boolean restricted;

    /** The number in the header that was read last. */
    private long number;

    // The unfinished request. Positions count from its first byte, because the input may move between calls.
    private boolean unfinished;
    private int missingArguments;
    private int nextArgument;
    private int searched;
    private long needed;

    /** Whether the request that starts with this byte is an inline one, which must be alone in its {@link Arguments}. */
    public static boolean isInline(byte first) {
        return first != '*';
    }

    /**
     * Adds the arguments of the request at {@code from} to the list. An empty request has none.
     *
     * @return the index after the request; or {@link #INCOMPLETE}, and then the list may have gained some arguments, and
     *     the next call must be for the same request unless {@link #reset} comes between
     * @throws ErrorReply if the request is malformed
     */
    public int parse(byte[] input, int from, int to, int maxLength, Arguments arguments) {
        if (isInline(input[from])) {
            return inline(input, from, to, arguments);
        }
        if (unfinished) {
            int end = missingArguments == 0
                    ? array(input, from, to, maxLength, null)
                    : strings(input, from, from + nextArgument, to, missingArguments, maxLength, null);
            if (end == INCOMPLETE) {
                return INCOMPLETE;
            }
            reset();
        }
        return array(input, from, to, maxLength, arguments);
    }

    /** Takes only requests as small as those that authenticate a client, or again any. */
    public void restrict(boolean restricted) {
        this.restricted = restricted;
    }

    /** The least size of the request that was last found incomplete. */
    public long needed() {
        return needed;
    }

    /** Forgets the unfinished request. */
    public void reset() {
        unfinished = false;
        missingArguments = 0;
        searched = 0;
    }

    private int array(byte[] input, int from, int to, int maxLength, @Nullable Arguments arguments) {
        int at = header(input, from, from, to, '*');
        if (at == INCOMPLETE) {
            return INCOMPLETE;
        }
        if (number > Integer.MAX_VALUE) {
            throw invalidLength('*');
        }
        if (restricted && number > RESTRICTED_ARGUMENTS) {
            throw ErrorReply.protocol("unauthenticated multibulk length");
        }
        return strings(input, from, at, to, (int) Math.max(number, 0), maxLength, arguments);
    }

    private int strings(
            byte[] input, int from, int start, int to, int count, int maxLength, @Nullable Arguments arguments) {
        int at = start;
        for (int missing = count; missing > 0; missing--) {
            int data = header(input, from, at, to, '$');
            if (data == INCOMPLETE) {
                return pause(missing, at - from);
            }
            long length = number;
            if (length < 0 || length > maxLength) {
                throw invalidLength('$');
            }
            if (restricted && length > RESTRICTED_LENGTH) {
                throw ErrorReply.protocol("unauthenticated bulk length");
            }
            if (length + CRLF > to - data) {
                needed = data - from + length + CRLF;
                return pause(missing, at - from);
            }
            if (arguments != null) {
                arguments.add(data, (int) length);
            }
            at = data + (int) length + CRLF; // like Redis, take the line end on trust
        }
        return at;
    }

    private int pause(int missing, int next) {
        unfinished = true;
        missingArguments = missing;
        nextArgument = next;
        return INCOMPLETE;
    }

    /** Reads the header at {@code at} into {@link #number}, and returns the index after it. Most have one or two digits. */
    private int header(byte[] input, int from, int at, int to, char marker) {
        if (to - at >= 5 && input[at] == marker) {
            int high = input[at + 1] - '0';
            int next = input[at + 2];
            if (high >= 0 && high <= 9 && next == '\r') {
                number = high;
                return at + 4;
            }
            if (high >= 1 && high <= 9 && next >= '0' && next <= '9' && input[at + 3] == '\r') {
                number = 10L * high + (next - '0');
                return at + 5;
            }
        }
        return anyHeader(input, from, at, to, marker);
    }

    private int anyHeader(byte[] input, int from, int at, int to, char marker) {
        int end = find(input, from, at, to, '\r', marker == '*' ? "mbulk count string" : "bulk count string");
        if (end == INCOMPLETE || end + 1 == to) {
            unfinished = true;
            needed = to - from + 1L;
            return INCOMPLETE;
        }
        if (input[at] != marker) {
            throw ErrorReply.protocol("expected '" + marker + "', got '" + (char) (input[at] & 0xff) + "'");
        }
        if (!Decimal.isValid(input, at + 1, end - at - 1)) {
            throw invalidLength(marker);
        }
        number = Decimal.parse(input, at + 1, end - at - 1);
        return end + CRLF;
    }

    private int inline(byte[] input, int from, int to, Arguments arguments) {
        int end = find(input, from, from, to, '\n', "inline request");
        if (end == INCOMPLETE) {
            needed = to - from + 1L;
            return INCOMPLETE;
        }
        reset();
        new InlineSplitter(input, from, end > from && input[end - 1] == '\r' ? end - 1 : end).split(arguments);
        return end + 1;
    }

    /** The index of the byte that ends the line at {@code start}. */
    private int find(byte[] input, int from, int start, int to, char terminator, String what) {
        int limit = start + Math.min(to - start, MAX_LINE + 1);
        for (int at = Math.max(start, from + searched); at < limit; at++) {
            if (input[at] == terminator) {
                return at;
            }
        }
        if (limit - start > MAX_LINE) {
            throw ErrorReply.protocol("too big " + what);
        }
        searched = limit - from;
        return INCOMPLETE;
    }

    private static ErrorReply invalidLength(char marker) {
        return ErrorReply.protocol(marker == '*' ? "invalid multibulk length" : "invalid bulk length");
    }
}
