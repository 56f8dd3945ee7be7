package dev.pyrope;

import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;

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

    /**
     * Shows the key's object to the reader, which may neither change nor keep it, and returns whether there was one.
     *
     * @throws WrongTypeException if the key holds something else
     */
    <T> boolean read(Slice key, ObjectType<T> type, Consumer<? super T> reader);

    /**
     * Has the updater change the key's object, or a new one if the key is absent, and returns whether it did. Only the
     * updater's operations are logged. The expiry is kept.
     *
     * @throws WrongTypeException if the key holds something else
     * @throws StoreFullException if there is no room; the key is then unchanged
     */
    <T> boolean update(Slice key, ObjectType<T> type, Updater<T> updater);

    /** Like {@link #update}, for a change that adds next to nothing. It works in a full store. */
    <T> boolean shrink(Slice key, ObjectType<T> type, Updater<T> updater);

    /**
     * Sets the key to an object, whatever it held. The object then belongs to the store. An empty one deletes the key.
     *
     * @throws StoreFullException if there is no room; the key is then unchanged
     */
    <T> void upsert(Slice key, ObjectType<T> type, T object, long expiresAt);

    /**
     * Gives a key of any type the {@link Value#expiresAt()} that the function makes of its present one, and returns
     * whether the key exists. A time in the past deletes it. The function may run more than once.
     */
    boolean changeExpiry(Slice key, LongUnaryOperator change);

    /**
     * Copies a key of any type, with its expiry and ETag, over another in a keyspace of this store, and returns whether
     * it exists. This is a transaction that reads the one key and writes the other.
     */
    boolean copy(Slice key, Keyspace targetKeyspace, Slice target);

    /** Like {@link #copy}, but deletes the key. A large object is handed over as it is, and not copied. */
    boolean move(Slice key, Keyspace targetKeyspace, Slice target);

    /** Starts to describe a transaction. The session reuses the object, so run it before calling this again. */
    Transaction transaction();

    /**
     * Lets the running transaction add data although the store is at its data limit, as it may anyway once it has
     * written. The memory budget still holds.
     *
     * @throws IllegalStateException outside a transaction
     */
    void liftDataLimit();

    /**
     * Gives up on the running transaction, which must be exclusive, so that the store can be closed without half of it
     * being kept. Nothing that it writes is logged. Memory is not rolled back, so from then on the store takes no
     * checkpoint and refuses writes. Only what had been logged or checkpointed before is there at the next opening.
     *
     * @throws IllegalStateException outside an exclusive transaction
     */
    void abandon(String reason);

    /** A new watch on no keys. Any session of this store may use it. */
    Watch newWatch();

    /** Adds a key to the watch, from this moment on. */
    void watch(Watch watch, Slice key);
}
