package dev.pyrope;

import org.jspecify.annotations.Nullable;

/** What a {@link ChangeListener} is told. */
public interface KeyChange {
    /** What became of the key. */
    enum Kind {
        CREATED,
        /** Its value, expiry or ETag was written. */
        UPDATED,
        DELETED,
        EXPIRED,
        EVICTED
    }

    Kind kind();

    /** The name of the key's keyspace. */
    String keyspace();

    /** A copy of the key. */
    byte[] key();

    /** The type of the object that the key holds now, or null if it holds bytes or is gone. */
    @Nullable
    ObjectType<?> type();
}
