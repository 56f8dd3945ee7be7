package dev.pyrope.resp.rdb;

import dev.pyrope.Slice;
import dev.pyrope.objects.StreamConsumer;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamGroup.Pending;
import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes a stream. An ID is two lengths, a raw ID is two numbers of eight bytes, big-endian, and a time has eight bytes,
 * little-endian. The first version of the format lacks what is in brackets.
 *
 * <pre>
 * stream    nodes | {@link StreamNode}... | entries | last added ID | [first ID | greatest deleted ID | entries added]
 *           groups | group...
 * group     name | last delivered ID | [entries read] | pending | (raw ID, time, deliveries)... | consumers | consumer...
 * consumer  name | time when seen | pending | raw ID...
 * </pre>
 */
final class StreamEncoder {
    private final RdbOutput output;

    /** The finished nodes, which have to wait for their number. */
    private final RdbOutput nodes;

    private int nodeCount;
    private @Nullable StreamNode node;

    StreamEncoder(RdbOutput output) {
        this.output = output;
        nodes = new RdbOutput(output.compresses());
    }

    static void putRawId(RdbOutput output, StreamId id) {
        output.putBigEndian(id.millis(), 8);
        output.putBigEndian(id.sequence(), 8);
    }

    void write(StreamValue stream) {
        stream.forEach(StreamId.MIN, StreamId.MAX, Long.MAX_VALUE, this::add);
        finishNode();
        output.putLength(nodeCount);
        output.putBytes(nodes.written());
        output.putLength(stream.size());
        putId(stream.lastAddedId());
        putId(stream.firstId());
        putId(stream.maxRemovedId());
        output.putLength(stream.entriesAdded());
        output.putLength(stream.groupCount());
        stream.groups().forEach(this::putGroup);
    }

    private void add(StreamId id, List<Slice> entry) {
        if (node == null || !node.hasRoomFor(entry)) {
            finishNode();
            node = new StreamNode(id, entry);
        }
        node.add(id, entry);
    }

    private void finishNode() {
        if (node != null) {
            node.writeTo(nodes);
            nodeCount++;
        }
    }

    private void putGroup(StreamGroup group) {
        output.putString(group.name());
        putId(group.lastDeliveredId());
        output.putLength(group.entriesRead());
        output.putLength(group.pendingCount());
        for (Pending next = group.pendingAfter(StreamId.MIN); next != null; next = group.pendingAfter(next.id())) {
            putRawId(output, next.id());
            output.putLittleEndian(next.deliveredAt(), 8);
            output.putLength(next.deliveries());
        }
        output.putLength(group.consumerCount());
        group.consumers().forEach(this::putConsumer);
    }

    private void putConsumer(StreamConsumer consumer) {
        output.putString(consumer.name());
        output.putLittleEndian(consumer.seenAt(), 8);
        output.putLength(consumer.pendingCount());
        for (Pending next = consumer.pendingAfter(StreamId.MIN);
                next != null;
                next = consumer.pendingAfter(next.id())) {
            putRawId(output, next.id());
        }
    }

    private void putId(StreamId id) {
        output.putLength(id.millis());
        output.putLength(id.sequence());
    }
}
