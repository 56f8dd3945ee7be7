package dev.pyrope.memcached.item;

import dev.pyrope.Reader;
import dev.pyrope.StorageException;
import dev.pyrope.StoreFullException;
import dev.pyrope.Value;
import dev.pyrope.WouldBlockException;
import dev.pyrope.memcached.stats.Event;

/**
 * Shows the selected item, and picks the one client that is to renew it if it is absent, stale or about to expire. That
 * client <em>wins</em>. Most fetches change nothing, so the item is read first, and locked only if it has to change.
 */
public final class Fetching extends Edit {
    /** What a fetch notes in the item. Each note is a write, which a store on a device pays for. */
    public enum Trace {
        NONE,
        FIRST_USE,
        EVERY_USE
    }

    private final Reader reader;
    private final Reader glance = this::glance;
    private Trace trace = Trace.NONE;
    private boolean touches;
    private long newExpiry;
    private boolean creates;
    private long initialExpiry;
    private long renewBelowSeconds;
    private boolean renewsByNewExpiry;

    private boolean isShown;
    private boolean wasCreated;
    private boolean wins;
    private int formerPrefix;
    private long formerExpiry;

    /** While the reader runs, the accessors here tell it the rest. */
    public Fetching(Items items, Reader reader) {
        super(items);
        this.reader = reader;
    }

    /** Starts to describe a fetch. */
    public void begin(Trace trace) {
        this.trace = trace;
        touches = false;
        creates = false;
        renewBelowSeconds = 0;
        renewsByNewExpiry = false;
    }

    /** Gives an item that exists a new expiry. */
    public void touch(long exptime) {
        touches = true;
        newExpiry = Expiry.of(exptime, items.now());
    }

    /** Gives an absent key an empty item, and wins. */
    public void create(long exptime) {
        creates = true;
        initialExpiry = Expiry.of(exptime, items.now());
    }

    /** Wins if the item expires before this time, going by its old expiry or by the one that this fetch gives it. */
    public void renewBefore(long exptime, boolean byNewExpiry) {
        renewBelowSeconds = Expiry.secondsLeft(Expiry.of(exptime, items.now()), items.now());
        renewsByNewExpiry = byNewExpiry;
    }

    /** Returns whether the reader was shown an item. */
    public boolean run() {
        isShown = false;
        wasCreated = false;
        boolean mayExist = touches || items.inspect(glance);
        if (isShown) {
            leaveTrace();
        } else if (mayExist || creates) {
            apply();
        }
        if (touches) {
            items.countTouch(isShown);
        } else {
            items.countGet(isShown);
        }
        if (wasCreated) {
            items.count(Event.TOTAL_ITEMS);
        }
        return isShown;
    }

    public boolean wasCreated() {
        return wasCreated;
    }

    public boolean wins() {
        return wins;
    }

    /** The item's prefix before this fetch. */
    public int formerPrefix() {
        return formerPrefix;
    }

    public long formerExpiry() {
        return formerExpiry;
    }

    @Override
    boolean planCreation() {
        if (isShown || !creates) {
            return false;
        }
        wasCreated = true;
        wins = true;
        formerPrefix = prefix;
        formerExpiry = Value.NO_EXPIRY;
        prefix = traced(prefix) | Item.WON;
        expiresAt = initialExpiry;
        cas = items.newToken(Value.NO_ETAG);
        return true;
    }

    @Override
    boolean planChange(Value old) {
        if (!isShown) {
            judge(old);
            expiresAt = touches ? newExpiry : expiresAt;
        }
        prefix = traced(prefix) | (wins ? Item.WON : 0);
        return true;
    }

    @Override
    void show(Value result) {
        if (!isShown) {
            isShown = true;
            reader.read(result);
        }
    }

    private void glance(Value item) {
        judge(item);
        if (!wins) {
            show(item);
        }
    }

    private void judge(Value item) {
        wasCreated = false;
        formerPrefix = Item.prefix(item);
        formerExpiry = item.expiresAt();
        long expiry = renewsByNewExpiry ? newExpiry : formerExpiry;
        boolean endsSoon = expiry != Value.NO_EXPIRY && Expiry.secondsLeft(expiry, items.now()) < renewBelowSeconds;
        wins = !Item.wasWon(formerPrefix) && (endsSoon || Item.isStale(formerPrefix));
    }

    private int traced(int former) {
        return trace == Trace.NONE ? former : Item.usedAt(former, items.now()) | Item.FETCHED;
    }

    @SuppressWarnings("EmptyCatch")
    private void leaveTrace() {
        if (traced(formerPrefix) != formerPrefix && (trace == Trace.EVERY_USE || !Item.wasFetched(formerPrefix))) {
            try {
                apply();
            } catch (WouldBlockException | StoreFullException | StorageException refused) {
                // The trace is a hint, and not worth a wait or an error.
            }
        }
    }
}
