package dev.pyrope.memcached.item;

import dev.pyrope.MutableValue;
import dev.pyrope.Shape;
import dev.pyrope.StoreFullException;
import dev.pyrope.Value;
import dev.pyrope.Writer;
import dev.pyrope.memcached.stats.Event;
import dev.pyrope.memcached.stats.Prefixes;

/** Stores data under the selected key, on some condition. */
public final class Storing extends Edit {
    /** What the key must have, and what becomes of it. */
    public enum Mode {
        SET,
        ADD,
        REPLACE,
        APPEND,
        PREPEND,

        /** Replaces an item that has the expected cas token. */
        CAS
    }

    private final Writer overwriter = new Overwriter();
    private Mode mode = Mode.SET;
    private int givenFlags;
    private long givenExpiry;
    private long expected;
    private boolean acceptsOlder;
    private int keyForm;
    private Outcome outcome = Outcome.DONE;

    public Storing(Items items) {
        super(items);
    }

    /** Starts to describe a write. Appending and prepending keep the item's flags and expiry. */
    public Storing begin(Mode mode, int flags, long exptime) {
        this.mode = mode;
        givenFlags = flags;
        givenExpiry = Expiry.of(exptime, items.now());
        expected = 0;
        acceptsOlder = false;
        keyForm = 0;
        return this;
    }

    /** For {@link Mode#CAS}; and, unless it is 0, for appending and prepending. */
    public Storing expecting(long token) {
        expected = token;
        return this;
    }

    /** Lets a write with an outdated token through, but leaves the item stale and its expiry as it is. */
    public Storing acceptingOlder(boolean accepts) {
        acceptsOlder = accepts;
        return this;
    }

    public Storing withBase64Key(boolean isBase64) {
        keyForm = isBase64 ? Item.BASE64_KEY : 0;
        return this;
    }

    /** Gives up on data that does not {@linkplain Items#fits fit}. What it was to replace is outdated, and may go. */
    public void refuse(boolean deletesOld) {
        if (deletesOld) {
            items.session.delete(items.key);
        }
        items.count(Event.STORE_TOO_LARGE);
    }

    public Outcome run(byte[] array, int offset, int length) {
        items.data.wrap(array, offset, length);
        try {
            if (mode == Mode.SET) {
                replaceWith(Value.NO_ETAG);
                items.session.upsert(items.key, overwriter);
            } else {
                apply();
            }
        } catch (StoreFullException full) {
            if (mode == Mode.SET) {
                items.session.delete(items.key);
            }
            items.count(Event.STORE_NO_MEMORY);
            throw full;
        }
        count();
        return outcome;
    }

    /** The cas token of what was stored, or 0. */
    public long token() {
        return outcome == Outcome.DONE ? cas : 0;
    }

    @Override
    boolean planCreation() {
        return mode == Mode.ADD
                ? replaceWith(Value.NO_ETAG)
                : decline(mode == Mode.CAS ? Outcome.NOT_FOUND : Outcome.NOT_STORED);
    }

    @Override
    boolean planChange(Value old) {
        return switch (mode) {
            case ADD -> decline(Outcome.NOT_STORED);
            case SET, REPLACE -> replaceWith(cas);
            case APPEND, PREPEND -> planExtension();
            case CAS -> planSwap();
        };
    }

    private boolean planSwap() {
        if (expected != 0 && expected == cas) {
            return replaceWith(cas);
        }
        if (expected == 0 || !acceptsOlder || Long.compareUnsigned(expected, cas) > 0) {
            return decline(Outcome.EXISTS);
        }
        int won = prefix & Item.WON;
        long oldExpiry = expiresAt;
        replaceWith(cas);
        expiresAt = oldExpiry;
        prefix |= Item.STALE | won;
        return true;
    }

    private boolean planExtension() {
        if (expected != 0 && expected != cas) {
            return decline(Outcome.EXISTS);
        }
        if (!items.fits(flags, (long) kept + items.data.length())) {
            return decline(Outcome.NOT_STORED);
        }
        prefix = Item.newPrefix(flags, items.now());
        cas = items.newToken(cas);
        adds = true;
        addsFirst = mode == Mode.PREPEND;
        outcome = Outcome.DONE;
        return true;
    }

    private boolean replaceWith(long previousToken) {
        startAsNew(givenFlags, givenExpiry);
        prefix |= keyForm;
        cas = items.newToken(previousToken);
        adds = true;
        outcome = Outcome.DONE;
        return true;
    }

    private boolean decline(Outcome reason) {
        outcome = reason;
        return false;
    }

    private void count() {
        items.count(Event.CMD_SET);
        items.countPrefix(Prefixes.Use.SET);
        if (outcome == Outcome.DONE) {
            items.count(Event.TOTAL_ITEMS);
        }
        if (mode == Mode.CAS) {
            items.count(
                    switch (outcome) {
                        case DONE -> Event.CAS_HITS;
                        case EXISTS -> Event.CAS_BADVAL;
                        default -> Event.CAS_MISSES;
                    });
        }
    }

    private final class Overwriter implements Writer {
        @Override
        public void shape(Shape shape) {
            describe(shape);
        }

        @Override
        public void initial(MutableValue value) {
            Storing.this.initial(value);
        }
    }
}
