package dev.pyrope.internal.epoch;

/**
 * Garnet's epoch-protected state machine. A task goes through phases, and does no work in a phase until every operation
 * that began in the previous one has ended. Operations never wait for it, and it never blocks its driver.
 *
 * <p>One thread at a time drives it, from outside any epoch.
 *
 * @param <P> the phases, of which the first is rest
 */
public abstract class StateMachine<P extends Enum<P>> {
    private static final long NO_EPOCH = 0;

    private final Epochs epochs;
    private final P rest;
    private P phase;
    private long draining = NO_EPOCH;

    protected StateMachine(Epochs epochs, P rest) {
        this.epochs = epochs;
        this.rest = rest;
        this.phase = rest;
    }

    /** Does a bounded piece of the work of a phase other than rest. */
    protected abstract Progress work(P phase);

    /** Enters a phase. Whatever was published before this call is seen by all operations once its work starts. */
    protected final Progress enter(P next) {
        phase = next;
        draining = epochs.bump();
        return Progress.WORKED;
    }

    public final boolean isAtRest() {
        return phase == rest;
    }

    /** Takes one step, if a task is under way and the last phase has drained. */
    public final Progress doWork() {
        if (isAtRest()) {
            return Progress.IDLE;
        }
        if (draining != NO_EPOCH && !epochs.hasDrained(draining)) {
            return Progress.WAITING;
        }
        draining = NO_EPOCH;
        return work(phase);
    }
}
