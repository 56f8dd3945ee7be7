package dev.pyrope.internal.write;

import dev.pyrope.internal.oplog.Effects;

/** How a change to an object is recorded. */
@FunctionalInterface
public interface ObjectEffect {
    /**
     * Adds the change to the effects.
     *
     * @param record the memory address of the key's record
     * @param isLate whether it is for a checkpoint, which may hold the transaction's earlier changes already
     */
    void stage(Effects effects, int keyspace, long record, boolean isLate);
}
