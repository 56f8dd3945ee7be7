package dev.pyrope.objects.internal.stream;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamId;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A stream.
 *
 * <pre>
 * layout (1) | last added ID | entries added | greatest removed ID | {@link Entries} | groups | {@link Group}...
 * </pre>
 */
final class StreamData {
    private static final int LAYOUT = 1;

    /** This object, its footprint, its entries, two trees and four IDs. */
    private static final int OVERHEAD = 48 + 24 + 48 + 2 * 64 + 4 * Footprint.ID;

    final Footprint footprint = new Footprint(null, OVERHEAD);
    final Entries entries = new Entries(footprint);
    final TreeMap<byte[], Group> groups = new TreeMap<>(Arrays::compareUnsigned);

    /** False for what an absent key starts with, until its first operation. */
    boolean exists;

    StreamId lastAddedId = StreamId.MIN;
    StreamId maxRemovedId = StreamId.MIN;
    long entriesAdded;

    void serialize(ByteSink sink) {
        sink.putByte(LAYOUT);
        Packing.putId(sink, lastAddedId);
        sink.putNumber(entriesAdded);
        Packing.putId(sink, maxRemovedId);
        entries.serialize(sink);
        sink.putNumber(groups.size());
        groups.forEach((name, group) -> group.serialize(sink));
    }

    static StreamData deserialize(ByteSource source) {
        int layout = source.getByte();
        if (layout != LAYOUT) {
            throw new IllegalArgumentException("A stream has the unknown layout " + layout);
        }
        StreamData stream = new StreamData();
        stream.exists = true;
        stream.setHistory(Packing.getId(source), source.getNumber(), Packing.getId(source));
        stream.entries.deserialize(source);
        for (long left = source.getNumber(); left > 0; left--) {
            stream.addGroup(Packing.getBytes(source)).deserialize(source);
        }
        return stream;
    }

    void setHistory(StreamId lastAddedId, long entriesAdded, StreamId maxRemovedId) {
        this.lastAddedId = lastAddedId;
        this.entriesAdded = entriesAdded;
        this.maxRemovedId = maxRemovedId;
    }

    void add(StreamId id, List<Slice> entry, boolean startsBlock) {
        entries.add(id, entry, startsBlock);
        lastAddedId = id;
        entriesAdded += entriesAdded == -1 ? 0 : 1; // unsigned; if it wrapped, it would be less than the size
    }

    boolean remove(StreamId id) {
        boolean removed = entries.remove(id);
        if (removed && id.isAfter(maxRemovedId)) {
            maxRemovedId = id;
        }
        return removed;
    }

    Group addGroup(byte[] name) {
        return groups.computeIfAbsent(name, absent -> new Group(name, footprint));
    }

    boolean removeGroup(byte[] name) {
        Group group = groups.remove(name);
        if (group == null) {
            return false;
        }
        group.footprint.release();
        group.removed = true;
        return true;
    }

    /**
     * Moves the group past its next entries, which become pending for the consumer unless that is null.
     *
     * @param progress runs after each entry, because the heap may run out before the last
     */
    void deliver(Group group, long count, @Nullable Member member, long now, Runnable progress) {
        entries.ascend(group.lastDeliveredId.next(), StreamId.MAX, count, cursor -> {
            StreamId id = cursor.id();
            if (member != null) {
                group.claim(member, id, now, 1);
            }
            group.seek(id, countsFrom(group, id) ? group.entriesRead + 1 : entriesAddedUpTo(id));
            progress.run();
        });
    }

    OptionalLong lag(Group group) {
        if (entriesAdded != 0 && countsFrom(group, group.lastDeliveredId)) {
            return OptionalLong.of(entriesAdded - group.entriesRead);
        }
        long read = entriesAddedUpTo(group.lastDeliveredId);
        return read == StreamGroup.UNKNOWN ? OptionalLong.empty() : OptionalLong.of(entriesAdded - read);
    }

    /** Known at the stream's end, and at its start unless entries were removed from the middle. */
    private long entriesAddedUpTo(StreamId id) {
        if (entriesAdded == 0 || id.equals(lastAddedId)) {
            return entriesAdded;
        }
        if (id.isAfter(lastAddedId)) {
            return StreamGroup.UNKNOWN;
        }
        if (entries.size() == 0) {
            return entriesAdded;
        }
        if (id.isAfter(entries.firstId()) || mayHaveGapsFrom(StreamId.MIN)) {
            return StreamGroup.UNKNOWN;
        }
        return entriesAdded - entries.size() + (id.equals(entries.firstId()) ? 1 : 0);
    }

    /** Whether the group's count of entries read is known, and stays true from this ID on. */
    private boolean countsFrom(Group group, StreamId id) {
        return group.entriesRead != StreamGroup.UNKNOWN && !mayHaveGapsFrom(id);
    }

    private boolean mayHaveGapsFrom(StreamId id) {
        return entries.size() > 0 && !entries.firstId().isAfter(maxRemovedId) && !id.isAfter(maxRemovedId);
    }
}
