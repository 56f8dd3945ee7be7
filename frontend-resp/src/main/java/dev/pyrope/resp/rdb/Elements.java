package dev.pyrope.resp.rdb;

import dev.pyrope.Slice;

/** The strings of a collection, in whatever container. Each stays valid after the next is read. */
interface Elements {
    /** Checks the container's end on reaching it. */
    boolean hasNext();

    /** Throws an {@link RdbException} if there is none. */
    Slice next();

    /** A count of items, then this many strings for each. */
    static Elements counted(RdbInput input, int stringsPerItem) {
        return new Elements() {
            private int left = stringsPerItem * input.getCount(stringsPerItem);

            @Override
            public boolean hasNext() {
                return left > 0;
            }

            @Override
            public Slice next() {
                RdbException.check(left-- > 0, "an element is missing");
                return input.getString();
            }
        };
    }
}
