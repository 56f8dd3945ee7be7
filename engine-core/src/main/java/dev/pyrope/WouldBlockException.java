package dev.pyrope;

/**
 * An operation or a transaction in a {@linkplain Session#tryBatch batch} would have had to wait, for room, the device or
 * a lock. It has changed nothing, and shown its callbacks no result. Repeat it outside a batch, on a thread that may block.
 */
public final class WouldBlockException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Has no stack trace, because it is routine. */
    public WouldBlockException(String message) {
        super(message, null, false, false);
    }
}
