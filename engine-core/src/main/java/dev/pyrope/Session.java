package dev.pyrope;

/**
 * The five operations, with no allocation for keys up to 64 KiB. Each is atomic, and an expired key is absent for all of them.
 *
 * <p>One thread at a time may use a session, and it may pass between threads. Callbacks run on that thread, with the
 * key locked, so they should be short. A callback that calls into the store, through any session, gets an
 * {@link IllegalStateException}, as does any use after the session or its store is closed. Whatever a callback throws
 * reaches the caller. Interrupts are left pending.
 */
public interface Session extends AutoCloseable {
    /** Shows the key's value to the reader, and returns whether there was one. */
    boolean read(Slice key, Reader reader);

    /**
     * Sets the key's value, with no expiry and no ETag.
     *
     * @throws StoreFullException if there is no room; the key is then unchanged
     */
    default void upsert(Slice key, Slice value) {
        upsert(key, value, Value.NO_EXPIRY);
    }

    /** Like {@link #upsert(Slice, Slice)}, with the given {@link Value#expiresAt()}. */
    void upsert(Slice key, Slice value, long expiresAt);

    /** Like {@link #upsert(Slice, Slice)}, with a value that the writer builds in the record. */
    void upsert(Slice key, Writer writer);

    /**
     * Creates, updates or deletes the key as the modifier decides, and returns whether anything changed.
     *
     * @throws StoreFullException if there is no room; the key is then unchanged
     */
    boolean modify(Slice key, Modifier modifier);

    /** Deletes the key, and returns whether it existed. Works in a full store. */
    boolean delete(Slice key);

    /**
     * Visits some keys and returns the cursor to go on from. A scan starts at cursor 0 and is complete when 0 comes
     * back. It visits every key that was present throughout, once. Any other number starts it part of the way through.
     *
     * @param count about how many keys to visit; a call may visit more, or none
     */
    long scan(long cursor, int count, Visitor visitor);

    /** A new, empty batch for {@link #prefetch}. */
    KeyBatch newKeyBatch();

    /**
     * Brings the keys' records into the processor's cache, overlapping the misses, so that operations on them are fast
     * right afterwards. Cold records are read from the device into the read cache, all at once; only in a
     * {@linkplain #tryBatch batch} does it not wait for them. It changes nothing. 32 to a few hundred keys work best.
     */
    void prefetch(KeyBatch keys);

    /**
     * Like {@link #prefetch}, but never waits. The keys are free for reuse once it returns. A record that can't be read, or
     * is too large for the read cache, is left to the operation on it.
     *
     * @param whenArrived run once, on any thread, when the reads have ended; only if this returns false
     * @return false if records are being read from the device
     */
    boolean tryPrefetch(KeyBatch keys, Runnable whenArrived);

    /**
     * Runs a short series of this session's operations without ever waiting for the store's exclusive mode, which suits
     * an event loop. The series is not atomic. It must not block, because background work waits for it, and can't use
     * another session of the store. Nor does it wait for room, for the device, or more than a moment for a locked
     * key: an operation or transaction that would have to throws {@link WouldBlockException}.
     *
     * @param whenAvailable run once, on any thread, when it is worth trying again; only if this returns false
     * @return false if the body was not run, because another session has the store to itself
     */
    boolean tryBatch(Runnable body, Runnable whenAvailable);

    /** The number of keys. An expired key counts until it is reclaimed, a moment later. */
    long size();

    /** Deletes every key at once. The space comes back in the background. */
    void clear();

    /** The store's time in milliseconds since 1970. It stands still during an operation or a transaction. */
    long now();

    /** Releases the session. Closing it again does nothing. */
    @Override
    void close();
}
