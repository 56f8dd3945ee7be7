package dev.pyrope.objects;

import dev.pyrope.Slice;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A member of a {@link StreamGroup}. It is valid as long as its group is, or until it is removed. Only Pyrope implements this. */
public interface StreamConsumer {
    Slice name();

    /** The time that {@link StreamGroup#addConsumer} was last given for it, in milliseconds since 1970. */
    long seenAt();

    /**
     * Shows the group's next entries, as {@link StreamValue#forEach} does, moves the group past them, and returns how
     * many there were. If the visitor throws, none is delivered.
     *
     * @param pending whether they become pending for this consumer, or need no acknowledgement
     */
    long deliver(long limit, boolean pending, BiConsumer<StreamId, List<Slice>> visitor);

    /**
     * Makes an entry pending for this consumer, whether it was for another or for none.
     *
     * @throws IllegalArgumentException if the ID is {@link StreamId#MIN}
     */
    void claim(StreamId id, long deliveredAt, long deliveries);

    long pendingCount();

    /** This consumer's first pending entry after this ID. */
    StreamGroup.@Nullable Pending pendingAfter(StreamId id);
}
