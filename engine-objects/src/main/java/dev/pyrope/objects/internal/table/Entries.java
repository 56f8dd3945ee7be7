package dev.pyrope.objects.internal.table;

import dev.pyrope.ByteSink;
import dev.pyrope.Slice;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;

/**
 * A map from keys to values. An entry is named by a position, which is valid until the next change. Reads change
 * nothing, and a change that runs out of memory leaves the entries as they were.
 */
public interface Entries {
    /** The position of no entry. */
    long NONE = -1;

    int size();

    long find(Slice key);

    /** Aims the slice at the entry's key, and returns it. */
    Slice key(long at, Slice into);

    /** Aims the slice at the entry's value, and returns it. */
    Slice value(long at, Slice into);

    /** Whether this form can take the entry. */
    boolean accepts(Slice key, Slice value);

    /** Sets an entry that the form {@link #accepts}, and returns whether it is new. Neither slice may point into the map. */
    boolean put(Slice key, Slice value);

    /** Returns whether the key was there. */
    boolean remove(Slice key);

    long first();

    long next(long at);

    /** Any entry, each as likely as the next. There must be one. */
    long random(RandomGenerator random);

    /** Visits at least {@code count} positions if there are so many left, and returns the next cursor, or 0 at the end. */
    default long scan(long cursor, int count, LongConsumer visitor) {
        for (long at = first(); at != NONE; at = next(at)) {
            visitor.accept(at);
        }
        return 0;
    }

    /** The bytes of the heap that the map takes. */
    long heapSize();

    /** Writes bytes whose end a reader can tell. */
    void serialize(ByteSink target);
}
