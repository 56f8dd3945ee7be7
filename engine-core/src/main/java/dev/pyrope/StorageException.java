package dev.pyrope;

import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * The store's device failed, or holds a file that is damaged, of a newer format, or in use by another store. The message
 * names the cause. After a failed write or sync the store refuses every write with this, until it is opened again or,
 * in a mode without an operation log, a checkpoint succeeds.
 */
public final class StorageException extends UncheckedIOException {
    private static final long serialVersionUID = 1;

    public StorageException(String message, IOException cause) {
        super(message, cause);
    }
}
