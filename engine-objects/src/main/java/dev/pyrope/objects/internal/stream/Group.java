package dev.pyrope.objects.internal.stream;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamId;
import java.util.Arrays;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A consumer group. Each pending entry has a row in the group's table, and its ID in its consumer's.
 *
 * <pre>
 * group     name | last delivered ID | entries read + 1 | consumers | consumer... | table of rows
 * consumer  name | number | seen at | table of IDs
 * row       millis | sequence | consumer's number | delivered at | deliveries
 * </pre>
 */
final class Group {
    static final int DELIVERED_AT = 3;
    static final int DELIVERIES = 4;
    private static final int OWNER = 2;
    private static final int WIDTH = 5;

    /** Its row, and its ID in its consumer's table. */
    static final int BYTES_OF_A_PENDING_ENTRY = (WIDTH + 2) * Long.BYTES;

    /** This object, its footprint, its two trees, its ID, its name, its node in the stream's tree, and its table. */
    private static final int OVERHEAD =
            48 + 24 + 2 * 64 + Footprint.ID + Footprint.ARRAY + Footprint.NODE + IdTable.OVERHEAD;

    final byte[] name;
    final Footprint footprint;
    final IdTable pending;
    final TreeMap<byte[], Member> members = new TreeMap<>(Arrays::compareUnsigned);
    private final TreeMap<Long, Member> byNumber = new TreeMap<>();

    StreamId lastDeliveredId = StreamId.MIN;
    long entriesRead = StreamGroup.UNKNOWN;
    boolean removed;

    Group(byte[] name, Footprint stream) {
        this.name = name;
        footprint = new Footprint(stream, (long) OVERHEAD + name.length);
        pending = new IdTable(WIDTH, footprint);
    }

    void serialize(ByteSink sink) {
        Packing.putBytes(sink, name);
        Packing.putId(sink, lastDeliveredId);
        sink.putNumber(entriesRead + 1);
        sink.putNumber(members.size());
        for (Member member : members.values()) {
            Packing.putBytes(sink, member.name);
            sink.putNumber(member.number);
            sink.putNumber(member.seenAt);
            member.pending.serialize(sink);
        }
        pending.serialize(sink);
    }

    /** Reads what follows the name. */
    void deserialize(ByteSource source) {
        seek(Packing.getId(source), source.getNumber() - 1);
        for (long left = source.getNumber(); left > 0; left--) {
            Member member = enrol(Packing.getBytes(source), source.getNumber());
            member.seenAt = source.getNumber();
            member.pending.deserialize(source);
        }
        pending.deserialize(source);
    }

    void seek(StreamId lastDeliveredId, long entriesRead) {
        this.lastDeliveredId = lastDeliveredId;
        this.entriesRead = entriesRead;
    }

    Member addMember(byte[] name, long seenAt) {
        Member member = members.get(name);
        if (member == null) {
            member = enrol(name, byNumber.isEmpty() ? 0 : byNumber.lastKey() + 1);
        }
        member.seenAt = seenAt;
        return member;
    }

    boolean removeMember(byte[] name) {
        Member member = members.remove(name);
        if (member == null) {
            return false;
        }
        member.pending.forEachId(pending::remove);
        byNumber.remove(member.number);
        member.footprint.release();
        member.removed = true;
        return true;
    }

    Member owner(long[] row) {
        return Objects.requireNonNull(byNumber.get(row[OWNER]));
    }

    void claim(Member member, StreamId id, long deliveredAt, long deliveries) {
        long[] old = pending.get(id);
        member.pending.put(id.millis(), id.sequence());
        try {
            pending.put(id.millis(), id.sequence(), member.number, deliveredAt, deliveries);
        } catch (OutOfMemoryError full) {
            if (old == null || old[OWNER] != member.number) {
                member.pending.remove(id);
            }
            throw full;
        }
        if (old != null && old[OWNER] != member.number) {
            owner(old).pending.remove(id);
        }
    }

    boolean acknowledge(StreamId id) {
        long[] row = pending.get(id);
        if (row == null) {
            return false;
        }
        owner(row).pending.remove(id);
        pending.remove(id);
        return true;
    }

    private Member enrol(byte[] name, long number) {
        Member member = new Member(name, number, footprint);
        byNumber.put(number, member);
        members.put(name, member);
        return member;
    }
}
