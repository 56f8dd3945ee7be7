package dev.pyrope.resp.dispatch;

import dev.pyrope.resp.wire.ErrorReply;

/** Reads the timeouts of blocking commands. The result is in milliseconds from now, and 0 stands for no limit. */
public final class Timeouts {
    private Timeouts() {}

    /** An argument in seconds, which may have a fraction. */
    public static long seconds(Call call, int index) {
        double seconds = call.request().number(index, "ERR timeout is not a float or out of range");
        // Redis calls what a long can't hold negative.
        return checked(seconds <= Long.MAX_VALUE / 1000.0 ? (long) Math.ceil(seconds * 1000) : -1);
    }

    /** An argument in whole milliseconds. */
    public static long millis(Call call, int index) {
        return checked(call.request().integer(index, "ERR timeout is not an integer or out of range"));
    }

    private static long checked(long millis) {
        if (millis < 0) {
            throw new ErrorReply("ERR timeout is negative");
        }
        return millis;
    }
}
