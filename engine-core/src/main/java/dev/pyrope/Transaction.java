package dev.pyrope;

/**
 * Makes several operations of one session atomic. Name the keys, then run the body:
 *
 * <pre>{@code
 * session.transaction().writes(from).writes(to).run(() -> {
 *     session.modify(from, withdraw);
 *     session.modify(to, deposit);
 * });
 * }</pre>
 *
 * <p>All locks are taken, in one global order, before the body starts, so transactions cannot deadlock. The body gets an
 * {@link IllegalStateException} if it uses a key in a way that was not declared, or uses another session of the store.
 * There is no rollback: what the body wrote before it threw is kept. A transaction inside another is part of it, and can
 * use only the outer one's keys.
 */
public interface Transaction {
    /** Declares a key that the body may read. Other readers can share it. */
    Transaction reads(Slice key);

    /** Declares a key that the body may read and change. */
    Transaction writes(Slice key);

    /** Takes the whole store, for a body that cannot name its keys. Every other session waits until it ends. */
    Transaction exclusive();

    /** Runs the body only if none of the watch's keys has changed. They are locked for reading meanwhile. */
    Transaction unlessChanged(Watch watch);

    /**
     * Sets aside room for {@code records} new records whose keys and values total {@code bytes}, so that a store that is
     * too full refuses the transaction whole. Without this, a full store refuses the body's first write, and once that
     * has succeeded lets it go on into a margin of 1/32 of the memory budget. Once half of that is spent, only a
     * delete can be the first write. Calls add up.
     */
    Transaction reserve(int records, long bytes);

    /**
     * Takes the locks, runs the body and releases them.
     *
     * @return false if the body was not run because a watched key had changed
     * @throws StoreFullException before the body runs, if the reserved room cannot be found
     */
    boolean run(Runnable body);
}
