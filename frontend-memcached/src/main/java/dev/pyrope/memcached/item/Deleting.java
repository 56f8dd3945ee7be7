package dev.pyrope.memcached.item;

import dev.pyrope.Value;
import dev.pyrope.memcached.stats.Event;
import dev.pyrope.memcached.stats.Prefixes;

/** Deletes the selected item, or marks it stale. */
public final class Deleting extends Edit {
    private boolean compares;
    private long expected;
    private boolean invalidates;
    private boolean touches;
    private long newExpiry;
    private Outcome outcome = Outcome.DONE;

    public Deleting(Items items) {
        super(items);
    }

    /** Starts to describe a deletion. */
    public Deleting begin() {
        compares = false;
        invalidates = false;
        touches = false;
        return this;
    }

    public void expect(long token) {
        compares = true;
        expected = token;
    }

    /** Keeps the item, as stale, for the next client that fetches it to renew. */
    public void invalidate() {
        invalidates = true;
    }

    /** Gives an item that is kept a new expiry. */
    public void touch(long exptime) {
        touches = true;
        newExpiry = Expiry.of(exptime, items.now());
    }

    public Outcome run() {
        if (compares || invalidates) {
            apply();
        } else {
            outcome = items.session.delete(items.key) ? Outcome.DONE : Outcome.NOT_FOUND;
        }
        if (outcome != Outcome.DONE) {
            items.count(Event.DELETE_MISSES);
        } else if (!invalidates) {
            items.count(Event.DELETE_HITS);
        }
        items.countPrefix(Prefixes.Use.DELETE);
        return outcome;
    }

    @Override
    boolean planCreation() {
        outcome = Outcome.NOT_FOUND;
        return false;
    }

    @Override
    boolean planChange(Value old) {
        if (compares && expected != cas) {
            outcome = Outcome.EXISTS;
            return false;
        }
        outcome = Outcome.DONE;
        deletes = !invalidates;
        if (invalidates) {
            prefix = (prefix | Item.STALE) & ~Item.WON;
            cas = items.newToken(cas);
            expiresAt = touches ? newExpiry : expiresAt;
        }
        return true;
    }
}
