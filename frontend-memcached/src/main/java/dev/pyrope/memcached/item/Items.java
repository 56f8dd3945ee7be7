package dev.pyrope.memcached.item;

import dev.pyrope.KeyBatch;
import dev.pyrope.Reader;
import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.Visitor;
import dev.pyrope.WouldBlockException;
import dev.pyrope.memcached.Settings;
import dev.pyrope.memcached.stats.Event;
import dev.pyrope.memcached.stats.Prefixes;
import dev.pyrope.memcached.stats.Tally;

/**
 * One thread's way to the items. A codec {@linkplain #select selects} a key, and then calls a method here or runs an
 * operation that was made on this object. Any of them may throw what a {@link Session} does, and has then written no
 * reply and counted no hit or miss.
 */
public final class Items {
    /** What memcached adds to a key and its data, without client flags and cas token, when it applies the size limit. */
    private static final int OVERHEAD = 51;

    private static final int KEYS_PER_SCAN = 256;
    private static final byte[] NONE = {};

    final Session session;
    final Slice key = new Slice();
    final Slice data = new Slice();

    private final Cache cache;
    private final Settings settings;
    private final Tally tally;
    private final Prefixes prefixes;
    private final boolean mayWait;
    private boolean countsPrefixes;
    private long now;
    private long nextToken;
    private long blockEnd;

    Items(Cache cache, Session session, Tally tally, Prefixes prefixes, boolean mayWait) {
        this.cache = cache;
        this.session = session;
        this.tally = tally;
        this.prefixes = prefixes;
        this.mayWait = mayWait;
        settings = cache.settings();
    }

    /** Starts a run of requests, which all see the same time. */
    public void beginRun() {
        long time = session.now();
        if (time != now) {
            now = time;
            blockEnd = nextToken; // so that writes by different threads get tokens in order, to the millisecond
        }
        countsPrefixes = prefixes.isEnabled();
        if (cache.isFlushDue(time)) {
            requireWorker();
            cache.flushIfDue(session, time);
        }
    }

    /** Lets go of the input. */
    public void release() {
        key.wrap(NONE);
        data.wrap(NONE);
    }

    /** In milliseconds since 1970. */
    public long now() {
        return now;
    }

    public void select(byte[] array, int offset, int length) {
        key.wrap(array, offset, length);
    }

    /** The selected key. */
    public Slice key() {
        return key;
    }

    /** Selects a key and adds it to a batch. */
    public void announce(KeyBatch keys, byte[] array, int offset, int length) {
        keys.add(key.wrap(array, offset, length));
    }

    /** Shows the item, in the layout of {@link Item}, and returns whether there is one. Writes nothing. */
    public boolean get(Reader reader) {
        boolean found = session.read(key, reader);
        countGet(found);
        return found;
    }

    /** Like {@link #get}, but counts as no hit or miss. */
    public boolean inspect(Reader reader) {
        return session.read(key, reader);
    }

    /** Shows some more items, as {@link Session#scan} does. */
    public long scan(long cursor, Visitor visitor) {
        requireWorker();
        return session.scan(cursor, KEYS_PER_SCAN, visitor);
    }

    public int slabClassOf(int keyLength, Value item) {
        return cache.backend().slabClassOf(keyLength, item.length());
    }

    /** The fields that end an item's line in the commands for debugging. */
    public String describe(int keyLength, Value item) {
        return "cas=" + Long.toUnsignedString(item.etag())
                + " fetch=" + (Item.wasFetched(Item.prefix(item)) ? "yes" : "no")
                + " cls=" + slabClassOf(keyLength, item)
                + " size=" + (keyLength + item.length());
    }

    /** Deletes all items, now or at a time in the protocol's form. */
    public void flush(long exptime) {
        requireWorker();
        cache.flush(session, exptime <= 0 ? now : Expiry.of(exptime, now) + 1, now);
    }

    /** Whether an item with the selected key would be within the size limit. */
    public boolean fits(int flags, long dataLength) {
        int extras = (flags == 0 ? 0 : Integer.BYTES) + (settings.casEnabled() ? Long.BYTES : 0);
        return OVERHEAD + extras + key.length() + dataLength <= settings.maxItemSize();
    }

    public void count(Event event) {
        tally.count(event);
    }

    void countGet(boolean found) {
        tally.count(found ? Event.GET_HITS : Event.GET_MISSES);
        countPrefix(found ? Prefixes.Use.HIT : Prefixes.Use.MISS);
    }

    void countTouch(boolean found) {
        tally.count(found ? Event.TOUCH_HITS : Event.TOUCH_MISSES);
    }

    void countPrefix(Prefixes.Use use) {
        if (countsPrefixes) {
            prefixes.count(key, use);
        }
    }

    /** A cas token that was never used, and is greater than the given one. */
    long newToken(long previous) {
        if (!settings.casEnabled()) {
            return Value.NO_ETAG;
        }
        if (nextToken == blockEnd || nextToken <= previous) {
            nextToken = cache.tokens().takeBlock(now);
            blockEnd = nextToken + TokenSupply.BLOCK;
        }
        return nextToken++;
    }

    private void requireWorker() {
        if (!mayWait) {
            throw new WouldBlockException("An event loop does not wait for the whole store");
        }
    }
}
