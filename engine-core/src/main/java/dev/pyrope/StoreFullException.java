package dev.pyrope;

/** A write was refused because the memory budget cannot hold it. Reads and deletes still work. */
public final class StoreFullException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public StoreFullException(String message) {
        super(message);
    }
}
