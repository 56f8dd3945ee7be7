package dev.pyrope.objects;

import dev.pyrope.Slice;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A member of a {@link StreamGroup}. It is valid as long as its group is, or until it is removed, and then throws
 * {@link IllegalStateException}. Two are equal if they stand for the same consumer. Only Pyrope implements this.
 */
public interface StreamConsumer {
    /** The name that {@link StreamGroup#consumer} finds it by. */
    Slice name();

    /** The time that {@link StreamGroup#addConsumer} was last given for it, in milliseconds since 1970. */
    long seenAt();

    /**
     * Shows the group's next entries, as {@link StreamValue#forEach} does, moves the group past them, and returns how
     * many there were. If the visitor throws, none is delivered.
     *
     * @param pending whether they become pending for this consumer, as delivered once and at the store's time, or
     *     need no acknowledgement
     */
    long deliver(long limit, boolean pending, BiConsumer<StreamId, List<Slice>> visitor);

    /**
     * Makes an entry pending for this consumer, whether it was for another or for none. The stream need not have it.
     *
     * @param deliveredAt its new {@link StreamGroup.Pending#deliveredAt}
     * @param deliveries its new {@link StreamGroup.Pending#deliveries}
     * @throws IllegalArgumentException if the ID is {@link StreamId#MIN}
     */
    void claim(StreamId id, long deliveredAt, long deliveries);

    /** The number of entries that are pending for this consumer. */
    long pendingCount();

    /** Like {@link StreamGroup#pendingAfter}, among this consumer's entries. */
    StreamGroup.@Nullable Pending pendingAfter(StreamId id);
}
