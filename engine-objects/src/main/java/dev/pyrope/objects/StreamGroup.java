package dev.pyrope.objects;

import dev.pyrope.Slice;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Consumers that share a stream: each entry is delivered to one of them, and is pending until it is acknowledged. A
 * group is valid as long as its {@link StreamValue} is, or until it is removed, and then throws
 * {@link IllegalStateException}. Two are equal if they stand for the same group. Only Pyrope implements this.
 */
public interface StreamGroup {
    /** What {@link #entriesRead} is while it can't be told without counting. */
    long UNKNOWN = -1;

    /**
     * An entry that awaits its acknowledgement. The stream may no longer have it.
     *
     * @param consumer the consumer that has it
     * @param deliveredAt the time of the last delivery, in milliseconds since 1970
     * @param deliveries how often it has been delivered
     */
    record Pending(StreamId id, StreamConsumer consumer, long deliveredAt, long deliveries) {}

    /** The name that {@link StreamValue#group} finds it by. */
    Slice name();

    /** Deliveries go on after this ID. */
    StreamId lastDeliveredId();

    /** How many of the entries ever added the group has passed, or {@link #UNKNOWN}. */
    long entriesRead();

    /** How many entries are yet to be delivered, if that is known without counting them. */
    OptionalLong lag();

    /**
     * Makes deliveries go on after this ID, which may be earlier than before. What is pending stays so.
     *
     * @param entriesRead the new {@link #entriesRead}, which is not checked and serves only to work out the {@link #lag};
     *     usually {@link #UNKNOWN}
     */
    void seek(StreamId lastDeliveredId, long entriesRead);

    /** The size of {@link #consumers}, in constant time. */
    int consumerCount();

    /** The present consumers, in the order of their names' bytes. The list can't be changed. */
    List<StreamConsumer> consumers();

    /** The consumer of this name, or null if there is none. */
    @Nullable
    StreamConsumer consumer(Slice name);

    /** The consumer of this name, which is created if need be. Sets its {@link StreamConsumer#seenAt}. */
    StreamConsumer addConsumer(Slice name, long seenAt);

    /** Removes a consumer, and returns whether it was there. Its entries are no longer pending. */
    boolean removeConsumer(Slice name);

    /** The number of pending entries, of all its consumers. */
    long pendingCount();

    /** The pending entry with this ID, or null if there is none. */
    @Nullable
    Pending pending(StreamId id);

    /** The first pending entry after this ID, or null if there is none. {@link StreamId#MIN} gives the first of all. */
    @Nullable
    Pending pendingAfter(StreamId id);

    /** The pending entry with the greatest ID, or null if there is none. */
    @Nullable
    Pending lastPending();

    /** Ends an entry's being pending, and returns whether it was. The entry stays in the stream. */
    boolean acknowledge(StreamId id);
}
