package dev.pyrope;

/** A write was refused because the memory budget or the data limit cannot hold it. Reads and deletes still work. */
public final class StoreFullException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean isDataLimit;

    public StoreFullException(String message, boolean isDataLimit) {
        super(message);
        this.isDataLimit = isDataLimit;
    }

    /** Whether it was the {@linkplain Store.Builder#dataLimit data limit} that was met, and not the memory budget. */
    public boolean isDataLimit() {
        return isDataLimit;
    }
}
