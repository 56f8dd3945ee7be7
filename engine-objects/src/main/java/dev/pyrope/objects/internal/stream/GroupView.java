package dev.pyrope.objects.internal.stream;

import dev.pyrope.ByteSink;
import dev.pyrope.Slice;
import dev.pyrope.objects.StreamConsumer;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamId;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A consumer group as a callback sees it. */
final class GroupView implements StreamGroup {
    final StreamView stream;
    private final Group group;

    GroupView(StreamView stream, Group group) {
        this.stream = stream;
        this.group = group;
    }

    @Override
    public Slice name() {
        return Slice.of(read().name.clone());
    }

    @Override
    public StreamId lastDeliveredId() {
        return read().lastDeliveredId;
    }

    @Override
    public long entriesRead() {
        return read().entriesRead;
    }

    @Override
    public OptionalLong lag() {
        return stream.read().lag(read());
    }

    @Override
    public void seek(StreamId lastDeliveredId, long entriesRead) {
        Group edited = edit();
        if (!lastDeliveredId.equals(edited.lastDeliveredId) || entriesRead != edited.entriesRead) {
            edited.seek(lastDeliveredId, entriesRead);
            ByteSink log = log(Operations.SEEK);
            Packing.putId(log, lastDeliveredId);
            log.putNumber(entriesRead + 1);
        }
    }

    @Override
    public int consumerCount() {
        return read().members.size();
    }

    @Override
    public List<StreamConsumer> consumers() {
        return read().members.values().stream().map(this::show).toList();
    }

    @Override
    public @Nullable StreamConsumer consumer(Slice name) {
        Member member = read().members.get(name.toByteArray());
        return member == null ? null : show(member);
    }

    @Override
    public StreamConsumer addConsumer(Slice name, long seenAt) {
        byte[] bytes = name.toByteArray();
        Member member = edit().members.get(bytes);
        if (member == null) {
            stream.editToAdd(name);
        }
        if (member == null || member.seenAt != seenAt) {
            member = group.addMember(bytes, seenAt);
            ByteSink log = log(Operations.ADD_CONSUMER);
            log.putSlice(name);
            log.putNumber(seenAt);
        }
        return show(member);
    }

    @Override
    public boolean removeConsumer(Slice name) {
        boolean removed = edit().removeMember(name.toByteArray());
        if (removed) {
            log(Operations.REMOVE_CONSUMER).putSlice(name);
        }
        return removed;
    }

    @Override
    public long pendingCount() {
        return read().pending.size();
    }

    @Override
    public @Nullable Pending pending(StreamId id) {
        return describe(read().pending.get(id));
    }

    @Override
    public @Nullable Pending pendingAfter(StreamId id) {
        return describe(read().pending.after(id));
    }

    @Override
    public @Nullable Pending lastPending() {
        return describe(read().pending.last());
    }

    @Override
    public boolean acknowledge(StreamId id) {
        boolean wasPending = edit().acknowledge(id);
        if (wasPending) {
            Packing.putId(log(Operations.ACKNOWLEDGE), id);
        }
        return wasPending;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof GroupView view && group.equals(view.group);
    }

    @Override
    public int hashCode() {
        return group.hashCode();
    }

    Group read() {
        stream.read();
        if (group.removed) {
            throw new IllegalStateException("The group was removed");
        }
        return group;
    }

    Group edit() {
        stream.edit();
        return read();
    }

    /** Starts to write an operation on this group. */
    ByteSink log(int code) {
        ByteSink log = stream.log(code);
        Packing.putBytes(log, group.name);
        return log;
    }

    private StreamConsumer show(Member member) {
        return new ConsumerView(this, member);
    }

    private @Nullable Pending describe(long @Nullable [] row) {
        return row == null
                ? null
                : new Pending(
                        IdTable.idOf(row), show(group.owner(row)), row[Group.DELIVERED_AT], row[Group.DELIVERIES]);
    }
}
