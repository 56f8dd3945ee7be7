package dev.pyrope.internal.memory;

/**
 * Collects room for one large allocation, bit by bit, from a budget that writers keep nearly full. The allocation is then
 * made as {@link Priority#PROMISED}. For one thread at a time.
 */
public final class Savings {
    private final Budget budget;
    private long saved;

    public Savings(Budget budget) {
        this.budget = budget;
    }

    /** Sets aside up to half of what is free, and returns whether there is enough now. */
    public boolean tryReach(long goal) {
        return tryReach(goal, Long.MAX_VALUE);
    }

    /** The same, but sets aside no more than so many bytes this time. */
    public boolean tryReach(long goal, long most) {
        long step = Math.min(Math.min(goal - saved, most), budget.available(Priority.ORDINARY) / 2);
        if (step > 0 && budget.tryPromise(step)) {
            saved += step;
        }
        return saved >= goal;
    }

    public void release() {
        if (saved > 0) {
            budget.endPromise(saved);
            saved = 0;
        }
    }
}
