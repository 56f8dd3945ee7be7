package dev.pyrope.resp.rdb;

import static dev.pyrope.resp.rdb.RdbException.check;

import dev.pyrope.Slice;
import dev.pyrope.objects.StreamConsumer;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads what {@link StreamEncoder} draws, into an empty stream. */
final class StreamDecoder {
    private static final int RAW_ID_BYTES = 16;
    private static final int MIN_PENDING_BYTES = RAW_ID_BYTES + 8 + 1;

    private final RdbInput input;
    private final StreamValue stream;
    private final boolean hasCounters;

    StreamDecoder(RdbInput input, StreamValue stream, boolean hasCounters) {
        this.input = input;
        this.stream = stream;
        this.hasCounters = hasCounters;
    }

    static StreamId getRawId(RdbInput input) {
        return new StreamId(input.getBigEndian(8), input.getBigEndian(8));
    }

    void read() {
        for (int left = input.getCount(1); left > 0; left--) {
            StreamNode.read(input, stream);
        }
        check(input.getLength() == stream.size(), "a stream has the wrong length");
        readHistory();
        for (int left = input.getCount(1); left > 0; left--) {
            readGroup();
        }
    }

    private void readHistory() {
        StreamId last = getId();
        StreamId maxRemoved = StreamId.MIN;
        long added = stream.size();
        if (hasCounters) {
            getId(); // the first entry's, which the entries have told
            maxRemoved = getId();
            added = input.getLength();
        }
        check(
                !stream.lastId().isAfter(last) && Long.compareUnsigned(added, stream.size()) >= 0,
                "a stream has entries that were never added");
        stream.setHistory(last, added, maxRemoved);
    }

    private void readGroup() {
        Slice name = ValueDecoder.element(input.getString());
        check(stream.group(name) == null, "a group is repeated");
        StreamGroup group = stream.addGroup(name);
        StreamId delivered = getId();
        group.seek(delivered, hasCounters ? input.getLength() : entriesUpTo(delivered));
        Deliveries deliveries = new Deliveries(input.getCount(MIN_PENDING_BYTES));
        for (int left = input.getCount(1); left > 0; left--) {
            Slice consumer = ValueDecoder.element(input.getString());
            check(group.consumer(consumer) == null, "a consumer is repeated");
            deliveries.readOwned(group.addConsumer(consumer, input.getSigned(8)));
        }
        deliveries.claimAll();
    }

    /** For the first version of the format, which knows of no entries but the present ones. */
    private long entriesUpTo(StreamId id) {
        if (stream.size() == 0 || id.equals(stream.lastAddedId())) {
            return stream.size();
        }
        return id.isAfter(stream.firstId()) ? StreamGroup.UNKNOWN : id.equals(stream.firstId()) ? 1 : 0;
    }

    private StreamId getId() {
        return new StreamId(input.getLength(), input.getLength());
    }

    /** A group's pending entries, which come before the consumers that own them. */
    private final class Deliveries {
        private final StreamId[] ids;
        private final long[] times;
        private final long[] counts;
        private final @Nullable StreamConsumer[] owners;

        Deliveries(int size) {
            ids = new StreamId[size];
            times = new long[size];
            counts = new long[size];
            owners = new StreamConsumer[size];
            for (int row = 0; row < size; row++) {
                ids[row] = getRawId(input);
                check(ids[row].isAfter(row == 0 ? StreamId.MIN : ids[row - 1]), "pending entries are out of order");
                times[row] = input.getSigned(8);
                counts[row] = input.getLength();
            }
        }

        void readOwned(StreamConsumer consumer) {
            for (int left = input.getCount(RAW_ID_BYTES); left > 0; left--) {
                int row = Arrays.binarySearch(ids, getRawId(input));
                check(row >= 0 && owners[row] == null, "a consumer has an entry that is not pending, or is another's");
                owners[row] = consumer;
            }
        }

        void claimAll() {
            for (int row = 0; row < ids.length; row++) {
                StreamConsumer owner = owners[row];
                if (owner == null) {
                    throw new RdbException("a pending entry has no consumer");
                }
                owner.claim(ids[row], times[row], counts[row]);
            }
        }
    }
}
