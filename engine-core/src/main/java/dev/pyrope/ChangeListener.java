package dev.pyrope;

/**
 * Hears of every change to a store. It runs on the thread that made the change, which may be one of the store's own,
 * while the key is still locked. So it sees each key's changes in order, must be short, and can't call into the store.
 * What it throws is logged.
 */
@FunctionalInterface
public interface ChangeListener {
    /** The argument is valid only during the call. */
    void onChange(KeyChange change);

    /** A keyspace has been cleared, with no call for each key. The store is still in its exclusive mode. */
    default void onClear(String keyspace) {}

    /** Two keyspaces have exchanged their contents. The store is still in its exclusive mode. */
    default void onSwap(String keyspace, String other) {}
}
