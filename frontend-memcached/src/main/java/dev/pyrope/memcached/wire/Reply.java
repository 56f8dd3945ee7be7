package dev.pyrope.memcached.wire;

import dev.pyrope.net.Output;
import java.util.Objects;
import java.util.concurrent.CompletionException;

/** Writes the pieces of text replies. Text is Latin-1. */
public final class Reply {
    public static final String UNKNOWN = "ERROR";
    public static final String BAD_FORMAT = "CLIENT_ERROR bad command line format";
    public static final String BAD_EXPTIME = "CLIENT_ERROR invalid exptime argument";
    public static final String BAD_DATA = "CLIENT_ERROR bad data chunk";
    public static final String NOT_NUMERIC = "CLIENT_ERROR cannot increment or decrement non-numeric value";
    public static final String TOO_LARGE = "SERVER_ERROR object too large for cache";

    private Reply() {}

    public static void text(Output output, String text) {
        byte[] array = output.ensure(text.length());
        int at = output.position();
        for (int index = 0; index < text.length(); index++) {
            array[at + index] = (byte) text.charAt(index);
        }
        output.position(at + text.length());
    }

    public static void unsigned(Output output, long number) {
        output.position(Decimal.write(output.ensure(Decimal.MAX_DIGITS), output.position(), number));
    }

    public static void endLine(Output output) {
        byte[] array = output.ensure(2);
        int at = output.position();
        array[at] = '\r';
        array[at + 1] = '\n';
        output.position(at + 2);
    }

    public static void line(Output output, String text) {
        text(output, text);
        endLine(output);
    }

    /** A failure's message, as one line of ASCII. */
    public static String reason(Throwable failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : null;
        return cause != null
                ? reason(cause)
                : Objects.requireNonNullElse(failure.getMessage(), failure.toString())
                        .replaceAll("[^ -~]", "?");
    }
}
