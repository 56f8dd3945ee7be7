package dev.pyrope.objects;

/** A value that was used as a {@linkplain HyperLogLogs HyperLogLog} is not a sound one. Nothing has changed. */
public final class InvalidSketchException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean damaged;

    /** See {@link #isDamaged}. */
    public InvalidSketchException(boolean damaged) {
        super(damaged ? "The HyperLogLog's registers are damaged" : "The value is not a HyperLogLog");
        this.damaged = damaged;
    }

    /** True if the value starts as a HyperLogLog does and goes wrong later; false if it is something else altogether. */
    public boolean isDamaged() {
        return damaged;
    }
}
