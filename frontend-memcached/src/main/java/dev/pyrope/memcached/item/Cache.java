package dev.pyrope.memcached.item;

import dev.pyrope.Session;
import dev.pyrope.memcached.Backend;
import dev.pyrope.memcached.Settings;
import dev.pyrope.memcached.stats.Counters;
import java.lang.System.Logger.Level;
import java.util.concurrent.Executor;

/**
 * What all threads share about the items. Safe from any of them.
 *
 * <p>A delayed flush needs no timer. Every run of requests first asks whether one is due, so nothing is read or stored
 * between its time and its taking place, be there a restart in between.
 */
public final class Cache {
    private static final System.Logger LOG = System.getLogger(Cache.class.getName());

    private final Backend backend;
    private final Settings settings;
    private final Counters counters;
    private final Ledger ledger;
    private final TokenSupply tokens;

    public Cache(Backend backend, Settings settings, Counters counters, Executor workers, Session session) {
        this.backend = backend;
        this.settings = settings;
        this.counters = counters;
        ledger = new Ledger(backend);
        if (ledger.isTokenless() && settings.casEnabled()) {
            dropTokenless(session);
        }
        ledger.setTokenless(!settings.casEnabled());
        tokens = new TokenSupply(ledger, workers, session.now());
    }

    /** The items as one thread sees them. The session belongs to the caller. */
    public Items open(Session session, boolean mayWait) {
        return new Items(this, session, counters.newTally(), counters.prefixes(), mayWait);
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

    /** A refusing session runs on an event loop, which must not wait for this object's lock. */
    void flushIfDue(Session session, long now) {
        if (!(session instanceof RefusingSession)) {
            synchronized (this) {
                if (isFlushDue(now)) {
                    flush(session, now, now);
                }
            }
        }
    }

    /** Replaces any pending flush. One that has taken place is struck out before later items can be stored. */
    void flush(Session session, long time, long now) {
        if (session instanceof RefusingSession refusing) {
            throw refusing.refusal();
        }
        synchronized (this) {
            if (time <= now) {
                session.clear();
            }
            ledger.setFlushAt(time <= now ? Ledger.NO_FLUSH : time);
        }
    }

    /** No cas could ever replace such an item, and a binary one would be taken for a plain set. */
    private static void dropTokenless(Session session) {
        long count = session.size();
        session.clear();
        if (count > 0) {
            LOG.log(Level.WARNING, "Deleted all " + count + " items, because the last run kept no cas tokens (-C)");
        }
    }
}
