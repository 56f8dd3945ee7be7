package dev.pyrope;

/**
 * A write or a transaction in a {@linkplain Session#tryBatch batch} would have had to wait while the store makes room. It
 * has changed nothing. Repeat it outside a batch, on a thread that may block.
 */
public final class WouldBlockException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Has no stack trace, because it is routine. */
    public WouldBlockException(String message) {
        super(message, null, false, false);
    }
}
