package dev.pyrope.objects;

import dev.pyrope.Slice;
import dev.pyrope.Value;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A map from fields to values, in which each field may have an expiry of its own. An expired field is absent for every
 * method, and the key goes with its last field. Finding, adding or removing a field takes constant time, or logarithmic time
 * if fields have expiries. {@link CollectionType} has the rules for slices and visitors.
 */
public interface HashValue {
    /** The latest expiry that a field can have, in the year 4199. */
    long MAX_EXPIRY = (1L << 46) - 1;

    /** The number of fields. */
    int size();

    /** Whether the field is there. */
    boolean contains(Slice field);

    /** A copy of the field's value, or null if it is absent. */
    @Nullable
    Slice get(Slice field);

    /** Shows the field's value to a visitor, without a copy, and returns whether there is one. */
    boolean read(Slice field, Consumer<Slice> visitor);

    /** Sets the field, which then has no expiry, and returns whether it is new. */
    boolean put(Slice field, Slice value);

    /** Like {@link #put}, but a field that has an expiry keeps it. */
    boolean putKeepingExpiry(Slice field, Slice value);

    /** Removes the field, and returns whether it was there. */
    boolean remove(Slice field);

    /** The field's expiry, as {@link Value#expiresAt()} has it. {@link Value#NO_EXPIRY} for an absent field too. */
    long expiresAt(Slice field);

    /**
     * Gives the field an expiry, or {@link Value#NO_EXPIRY}, and returns whether it exists. A time in the past removes it.
     *
     * @throws IllegalArgumentException if the time is negative, or after {@link #MAX_EXPIRY}
     */
    boolean setExpiry(Slice field, long expiresAt);

    /** Frees the memory of all expired fields. Without this, each change frees that of a few hundred. */
    void reclaimExpired();

    /** The earliest expiry of any field, or {@link Value#NO_EXPIRY} if none has one. */
    long nextExpiry();

    /**
     * Whether fields are sure to be visited in the order in which they were added. That holds until the hash first has
     * more than 512 fields, or a field or value of more than 64 bytes.
     */
    boolean isOrdered();

    /** Visits each field, with its value. */
    void forEach(BiConsumer<Slice, Slice> visitor);

    /**
     * Visits about {@code count} fields, or all of an {@linkplain #isOrdered ordered} hash, and returns the cursor to go on
     * from. A scan starts and ends with the cursor 0. It visits each field that is there throughout, whatever else
     * changes between its steps, as long as the store stays open.
     *
     * @throws IllegalArgumentException if the count is not positive
     */
    long scan(long cursor, int count, BiConsumer<Slice, Slice> visitor);

    /**
     * Visits {@code count} different fields that are chosen at random, or all if there are no more.
     *
     * @throws IllegalArgumentException if the count is negative
     */
    void sample(int count, BiConsumer<Slice, Slice> visitor);

    /** Like {@link #sample}, but chooses from all fields each time, so it makes {@code count} visits unless there are none. */
    void sampleWithRepeats(int count, BiConsumer<Slice, Slice> visitor);
}
