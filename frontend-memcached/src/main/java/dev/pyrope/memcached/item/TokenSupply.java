package dev.pyrope.memcached.item;

import java.lang.System.Logger.Level;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Hands out cas tokens to threads, in rising blocks. Safe from any thread.
 *
 * <p>Two things keep a restart from repeating a token. The first token follows from the clock, which runs faster than
 * tokens are used. And a durable engine holds a limit that is raised long before the tokens reach it, and from which the
 * next start goes on, whatever the clock says.
 */
final class TokenSupply {
    static final int BLOCK = 128;

    private static final System.Logger LOG = System.getLogger(TokenSupply.class.getName());

    /** The start of 2020. */
    private static final long EPOCH_MILLIS = 1_577_836_800_000L;

    private static final long TOKENS_PER_MILLI = 1 << 20;

    /** The limit is raised when half of this is left, which lasts half an hour if tokens are used as fast as the clock runs. */
    private static final long LEASE = 1L << 42;

    private static final long RETRY_MILLIS = 60_000;

    private final Ledger ledger;
    private final Executor workers;
    private final long lease;
    private final AtomicLong next;
    private final AtomicBoolean isRaising = new AtomicBoolean();
    private volatile long failedAt;

    TokenSupply(Ledger ledger, Executor workers, long now) {
        this(ledger, workers, now, LEASE);
    }

    TokenSupply(Ledger ledger, Executor workers, long now, long lease) {
        this.ledger = ledger;
        this.workers = workers;
        this.lease = lease;
        next = new AtomicLong(Math.max(ledger.tokenLimit(), Math.max(1, now - EPOCH_MILLIS) * TOKENS_PER_MILLI));
        ledger.raiseTokenLimit(next.get() + lease);
    }

    /** The first of {@link #BLOCK} tokens that are greater than all before. Never waits. */
    long takeBlock(long now) {
        long first = next.getAndAdd(BLOCK);
        if (runsLow() && Math.abs(now - failedAt) >= RETRY_MILLIS && isRaising.compareAndSet(false, true)) {
            workers.execute(() -> raiseLimit(now));
        }
        return first;
    }

    private boolean runsLow() {
        return ledger.tokenLimit() - next.get() < lease / 2;
    }

    private void raiseLimit(long now) {
        try {
            ledger.raiseTokenLimit(next.get() + lease);
        } catch (RuntimeException failure) {
            failedAt = now;
            LOG.log(Level.WARNING, "The limit of the cas tokens can't be raised for now: " + failure.getMessage());
        } finally {
            isRaising.set(false);
        }
    }
}
