package dev.pyrope.memcached.item;

import dev.pyrope.Value;
import dev.pyrope.memcached.stats.Event;
import dev.pyrope.memcached.wire.Decimal;
import java.util.Arrays;

/**
 * Adds to or subtracts from the selected item, an unsigned 64-bit number in decimal. A sum wraps around, and a difference
 * stops at 0. As in memcached, a number that gets shorter is padded with blanks.
 */
public final class Counting extends Edit {
    /** Longer data is no number, whatever it starts with. */
    private static final int MAX_LENGTH = 1024;

    private final byte[] digits = new byte[MAX_LENGTH];
    private final Decimal decimal = new Decimal();
    private boolean increments;
    private long delta;
    private long expected;
    private boolean creates;
    private long initial;
    private long initialExpiry;
    private boolean touches;
    private long newExpiry;

    private Outcome outcome = Outcome.DONE;
    private boolean wasCreated;
    private long formerExpiry;
    private long value;

    public Counting(Items items) {
        super(items);
    }

    /** Starts to describe a change. */
    public Counting begin(boolean increments, long delta) {
        this.increments = increments;
        this.delta = delta;
        expected = 0;
        creates = false;
        touches = false;
        return this;
    }

    /** Requires this cas token, unless it is 0. */
    public void expect(long token) {
        expected = token;
    }

    /** Gives an absent key this number, to which the delta is not applied. */
    public void create(long number, long exptime) {
        creates = true;
        initial = number;
        initialExpiry = Expiry.of(exptime, items.now());
    }

    /** Gives an item that exists a new expiry. */
    public void touch(long exptime) {
        touches = true;
        newExpiry = Expiry.of(exptime, items.now());
    }

    public Outcome run() {
        apply();
        if (outcome == Outcome.NOT_FOUND) {
            items.count(increments ? Event.INCR_MISSES : Event.DECR_MISSES);
        } else if (wasCreated) {
            items.count(Event.TOTAL_ITEMS);
        } else if (outcome == Outcome.DONE) {
            items.count(increments ? Event.INCR_HITS : Event.DECR_HITS);
        }
        return outcome;
    }

    public long value() {
        return value;
    }

    public long token() {
        return cas;
    }

    public boolean wasCreated() {
        return wasCreated;
    }

    public long formerExpiry() {
        return formerExpiry;
    }

    @Override
    boolean planCreation() {
        wasCreated = creates;
        if (!creates) {
            return decline(Outcome.NOT_FOUND);
        }
        formerExpiry = Value.NO_EXPIRY;
        expiresAt = initialExpiry;
        cas = Value.NO_ETAG;
        return store(initial);
    }

    @Override
    boolean planChange(Value old) {
        wasCreated = false;
        if (kept == 0) {
            return decline(Outcome.NOT_NUMERIC);
        }
        if (expected != 0 && expected != cas) {
            return decline(Outcome.EXISTS);
        }
        if (!readNumber(old)) {
            return decline(Outcome.NOT_NUMERIC);
        }
        formerExpiry = expiresAt;
        expiresAt = touches ? newExpiry : expiresAt;
        long number = decimal.value();
        if (increments) {
            return store(number + delta);
        }
        return store(Long.compareUnsigned(delta, number) > 0 ? 0 : number - delta);
    }

    private boolean readNumber(Value old) {
        if (kept > MAX_LENGTH) {
            return false;
        }
        old.getBytes(Item.dataStart(prefix), digits, 0, kept);
        return decimal.readUnsigned(digits, 0, kept);
    }

    private boolean store(long number) {
        int length = Decimal.write(digits, 0, number);
        if (length > kept) {
            prefix = Item.newPrefix(flags, items.now());
        } else {
            Arrays.fill(digits, length, kept, (byte) ' ');
            prefix = Item.usedAt(prefix, items.now());
        }
        items.data.wrap(digits, 0, Math.max(length, kept));
        kept = 0;
        adds = true;
        cas = items.newToken(cas);
        value = number;
        outcome = Outcome.DONE;
        return true;
    }

    private boolean decline(Outcome reason) {
        outcome = reason;
        return false;
    }
}
