package dev.pyrope.objects;

import dev.pyrope.Slice;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Consumers that share a stream: each entry is delivered to one of them, and is pending until it is acknowledged. A
 * group is valid as long as its {@link StreamValue} is, or until it is removed. Only Pyrope implements this.
 */
public interface StreamGroup {
    /**
     * An entry that awaits its acknowledgement. The stream may no longer have it.
     *
     * @param deliveredAt the time of the last delivery, in milliseconds since 1970
     */
    record Pending(StreamId id, StreamConsumer consumer, long deliveredAt, long deliveries) {}

    Slice name();

    /** Deliveries go on after this ID. */
    StreamId lastDeliveredId();

    /** How many of the entries ever added the group has passed, or {@link StreamValue#UNKNOWN}. */
    long entriesRead();

    /** How many entries are yet to be delivered, if that is known without counting them. */
    OptionalLong lag();

    /** Sets {@link #lastDeliveredId} and {@link #entriesRead}. */
    void seek(StreamId lastDeliveredId, long entriesRead);

    int consumerCount();

    /** The consumers, in the order of their names' bytes. */
    List<StreamConsumer> consumers();

    @Nullable
    StreamConsumer consumer(Slice name);

    /** The consumer of this name, which is created if need be. Sets its {@link StreamConsumer#seenAt}. */
    StreamConsumer addConsumer(Slice name, long seenAt);

    /** Removes a consumer, and returns whether it was there. Its entries are no longer pending. */
    boolean removeConsumer(Slice name);

    long pendingCount();

    @Nullable
    Pending pending(StreamId id);

    /** The first pending entry after this ID. */
    @Nullable
    Pending pendingAfter(StreamId id);

    @Nullable
    Pending lastPending();

    /** Ends an entry's being pending, and returns whether it was. */
    boolean acknowledge(StreamId id);
}
