package dev.pyrope.objects.internal.stream;

import dev.pyrope.ByteSink;
import dev.pyrope.Slice;
import dev.pyrope.objects.StreamConsumer;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamId;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A consumer as a callback sees it. */
final class ConsumerView implements StreamConsumer {
    private final GroupView group;
    private final Member member;

    ConsumerView(GroupView group, Member member) {
        this.group = group;
        this.member = member;
    }

    @Override
    public Slice name() {
        return Slice.of(read().name.clone());
    }

    @Override
    public long seenAt() {
        return read().seenAt;
    }

    @Override
    public long deliver(long limit, boolean pending, BiConsumer<StreamId, List<Slice>> visitor) {
        Group edited = edit();
        StreamView stream = group.stream;
        if (!stream.lastId().isAfter(edited.lastDeliveredId)) {
            return 0;
        }
        long count = stream.forEach(edited.lastDeliveredId.next(), StreamId.MAX, limit, visitor);
        stream.checkRoomFor(pending ? count * Group.BYTES_OF_A_PENDING_ENTRY : 0);
        long now = stream.now();
        long[] delivered = {0};
        try {
            stream.edit().deliver(edited, count, pending ? member : null, now, () -> delivered[0]++);
        } finally {
            logDelivery(delivered[0], pending, now);
        }
        return count;
    }

    @Override
    public void claim(StreamId id, long deliveredAt, long deliveries) {
        Group edited = edit();
        if (id.equals(StreamId.MIN)) {
            throw new IllegalArgumentException("No entry has the ID " + id);
        }
        group.stream.checkRoomFor(Group.BYTES_OF_A_PENDING_ENTRY);
        edited.claim(member, id, deliveredAt, deliveries);
        ByteSink log = log(Operations.CLAIM);
        Packing.putId(log, id);
        log.putNumber(deliveredAt);
        log.putNumber(deliveries);
    }

    @Override
    public long pendingCount() {
        return read().pending.size();
    }

    @Override
    public StreamGroup.@Nullable Pending pendingAfter(StreamId id) {
        long[] row = read().pending.after(id);
        return row == null ? null : group.pending(IdTable.idOf(row));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ConsumerView view && member.equals(view.member);
    }

    @Override
    public int hashCode() {
        return member.hashCode();
    }

    private Member read() {
        group.read();
        if (member.removed) {
            throw new IllegalStateException("The consumer was removed");
        }
        return member;
    }

    private Group edit() {
        read();
        return group.edit();
    }

    private void logDelivery(long count, boolean pending, long now) {
        if (count > 0 && pending) {
            ByteSink log = log(Operations.DELIVER);
            log.putNumber(count);
            log.putNumber(now);
        } else if (count > 0) {
            group.log(Operations.PASS).putNumber(count);
        }
    }

    private ByteSink log(int code) {
        ByteSink log = group.log(code);
        Packing.putBytes(log, member.name);
        return log;
    }
}
