package dev.pyrope.net.netty;

import dev.pyrope.net.Limits;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** What all of an endpoint's loops count together against its {@link Limits}. Nothing here is on the hot path. */
final class Quotas {
    /** Sockets that may stay open beside the connections, to see their clients off. Any more take a connection's place. */
    static final int FREE_FAREWELLS = 32;

    /** Always read, so that a waiting connection notices its client leaving whatever the others hold. */
    private static final int FREE_READ_AHEAD = 4 << 10;

    private final Limits limits;
    private final AtomicInteger open = new AtomicInteger();
    private final AtomicInteger farewells = new AtomicInteger();
    private final AtomicLong accepted = new AtomicLong();
    private final AtomicLong refused = new AtomicLong();
    private final AtomicLong readAhead = new AtomicLong();

    Quotas(Limits limits) {
        this.limits = limits;
    }

    Limits limits() {
        return limits;
    }

    /** Takes a place for a new connection, if there is one. {@link #leave} gives it back. */
    boolean tryAdmit() {
        int max = limits.maxConnections() - Math.max(0, farewells.get() - FREE_FAREWELLS);
        boolean admitted = open.getAndUpdate(count -> count < max ? count + 1 : count) < max;
        (admitted ? accepted : refused).incrementAndGet();
        return admitted;
    }

    void leave() {
        open.decrementAndGet();
    }

    /** Counts the socket of a connection that has left, until {@link #endFarewell}. */
    void beginFarewell() {
        farewells.incrementAndGet();
    }

    /** The same for a client that was refused, unless it would take a connection's place. */
    boolean tryBeginFarewell() {
        return farewells.getAndUpdate(count -> count < FREE_FAREWELLS ? count + 1 : count) < FREE_FAREWELLS;
    }

    void endFarewell() {
        farewells.decrementAndGet();
    }

    /** Counts a change in the bytes that some connection holds and can't run yet. */
    void addReadAhead(long bytes) {
        readAhead.addAndGet(bytes);
    }

    /** Whether a connection that holds this many such bytes may read more. */
    boolean mayReadAhead(long held) {
        return held < FREE_READ_AHEAD
                || (held < Math.min(limits.maxReadAhead(), limits.maxInput())
                        && readAhead.get() < limits.maxTotalReadAhead());
    }

    int open() {
        return open.get();
    }

    long accepted() {
        return accepted.get();
    }

    long refused() {
        return refused.get();
    }
}
