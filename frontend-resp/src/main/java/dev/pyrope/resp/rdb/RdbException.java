package dev.pyrope.resp.rdb;

/** Bytes that are not in the format, or a value that can't be put in it. Has no stack trace, so it is cheap. */
public final class RdbException extends RuntimeException {
    private static final long serialVersionUID = 1;

    RdbException(String fault) {
        super(fault, null, false, false);
    }

    static void check(boolean sound, String fault) {
        if (!sound) {
            throw new RdbException(fault);
        }
    }
}
