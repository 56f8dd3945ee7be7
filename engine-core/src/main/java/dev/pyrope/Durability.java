package dev.pyrope;

/**
 * What a store with a device keeps through a crash. In every mode it comes back as it was at one moment, with each
 * transaction wholly there or not at all, and with everything that preceded the last {@link Store#sync}.
 */
public enum Durability {
    /** Only checkpoints that are asked for are taken, and closing takes none. */
    NONE,

    /** Checkpoints are taken by themselves and on closing. A crash loses the changes since the last. */
    CHECKPOINTS,

    /** Changes are also logged, and the log is synced each second. A crash loses about that second. */
    BACKGROUND_SYNC,

    /**
     * An operation or transaction returns only once all that it wrote or saw is synced. Those in a
     * {@linkplain Session#tryBatch batch} do not wait: follow the batch with {@link Store#syncAsync}.
     */
    ALWAYS_SYNC
}
