package dev.pyrope.memcached.item;

import dev.pyrope.Session;
import dev.pyrope.memcached.Backend;
import dev.pyrope.memcached.Settings;
import dev.pyrope.memcached.stats.Counters;
import java.util.concurrent.Executor;

/**
 * What all threads share about the items. Safe from any of them.
 *
 * <p>A delayed flush needs no timer. Every run of requests first asks whether one is due, so nothing is read or stored
 * between its time and its taking place, be there a restart in between.
 */
public final class Cache {
    private final Backend backend;
    private final Settings settings;
    private final Counters counters;
    private final Ledger ledger;
    private final TokenSupply tokens;

    public Cache(Backend backend, Settings settings, Counters counters, Executor workers, long now) {
        this.backend = backend;
        this.settings = settings;
        this.counters = counters;
        ledger = new Ledger(backend);
        tokens = new TokenSupply(ledger, workers, now);
    }

    /** The items as one thread sees them. The session belongs to the caller. */
    public Items open(Session session, boolean mayWait) {
        return new Items(this, session, counters.newTally(), counters.prefixes(), mayWait);
    }

    /** Called once no more requests run, and before the engine closes. */
    public void close() {
        tokens.keepUp();
    }

    Backend backend() {
        return backend;
    }

    Settings settings() {
        return settings;
    }

    TokenSupply tokens() {
        return tokens;
    }

    boolean isFlushDue(long now) {
        long time = ledger.flushAt();
        return time != Ledger.NO_FLUSH && now >= time;
    }

    synchronized void flushIfDue(Session session, long now) {
        if (isFlushDue(now)) {
            flush(session, now, now);
        }
    }

    /** Replaces any pending flush. One that has taken place is struck out before later items can be stored. */
    synchronized void flush(Session session, long time, long now) {
        if (time <= now) {
            session.clear();
        }
        ledger.setFlushAt(time <= now ? Ledger.NO_FLUSH : time);
    }
}
