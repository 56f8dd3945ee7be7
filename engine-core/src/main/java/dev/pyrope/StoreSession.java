package dev.pyrope;

/**
 * A session with keyspaces and transactions. Operations, and the keys given to a {@link KeyBatch}, a
 * {@link Transaction} or {@link #watch}, refer to the keyspace that is selected at the time of the call.
 *
 * <p>{@link #clear} and {@link #swap} take the store's exclusive mode for a moment. Inside a transaction they, and
 * {@link #scan}, need that transaction to be {@linkplain Transaction#exclusive() exclusive}.
 */
public interface StoreSession extends Session {
    /**
     * Selects a keyspace.
     *
     * @throws IllegalArgumentException if it belongs to another store
     */
    void select(Keyspace keyspace);

    /** Exchanges the contents of the selected keyspace and another, at once. */
    void swap(Keyspace other);

    /** Starts to describe a transaction. The session reuses the object, so run it before calling this again. */
    Transaction transaction();

    /** A new watch on no keys. Any session of this store may use it. */
    Watch newWatch();

    /** Adds a key to the watch, from this moment on. */
    void watch(Watch watch, Slice key);
}
