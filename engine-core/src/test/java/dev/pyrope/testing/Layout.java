package dev.pyrope.testing;

import static dev.pyrope.testing.Data.KIB;

import dev.pyrope.Store;

/** The ways in which tests lay out a store. */
public enum Layout {
    /** Everything follows from the budget. */
    DEFAULT,
    /** The smallest pages and index, so that a little data crosses every boundary. */
    TINY;

    public Store.Builder builder(long memory) {
        Store.Builder builder = Store.builder().memory(memory);
        return this == TINY ? builder.pageSize(4 * KIB).indexSize(64) : builder;
    }
}
