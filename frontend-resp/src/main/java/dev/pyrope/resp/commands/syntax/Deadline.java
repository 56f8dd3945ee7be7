package dev.pyrope.resp.commands.syntax;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.wire.ErrorReply;

/** The four ways in which commands give a key's expiry. */
public enum Deadline {
    EX(1000, true),
    PX(1, true),
    EXAT(1000, false),
    PXAT(1, false);

    private final long unit;
    private final boolean relative;

    Deadline(long unit, boolean relative) {
        this.unit = unit;
        this.relative = relative;
    }

    /** The time, in milliseconds since 1970, that this argument stands for. It may be in the past. */
    public long read(Call call, int index, long now) {
        long amount = call.request().integer(index);
        try {
            return Math.addExact(Math.multiplyExact(amount, unit), relative ? now : 0);
        } catch (ArithmeticException overflow) {
            throw invalid(call);
        }
    }

    /** Like {@link #read}, for the commands that take only a positive number. */
    public long readPositive(Call call, int index, long now) {
        if (call.request().integer(index) <= 0) {
            throw invalid(call);
        }
        return read(call, index, now);
    }

    /** An expiry in this form, rounded to the nearest unit. */
    public long express(long expiresAt, long now) {
        long millis = Math.max(0, relative ? expiresAt - now : expiresAt);
        return millis / unit + (millis % unit + unit / 2) / unit;
    }

    private static ErrorReply invalid(Call call) {
        return new ErrorReply("ERR invalid expire time in '" + call.command().name() + "' command");
    }
}
