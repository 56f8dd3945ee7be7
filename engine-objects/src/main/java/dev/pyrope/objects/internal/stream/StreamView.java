package dev.pyrope.objects.internal.stream;

import dev.pyrope.ByteSink;
import dev.pyrope.Slice;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import dev.pyrope.objects.internal.view.Loan;
import dev.pyrope.objects.internal.view.View;
import dev.pyrope.objects.internal.view.Visit;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A stream as a callback sees it. */
final class StreamView extends View<StreamData> implements StreamValue {

    StreamView(Loan<StreamData> loan) {
        super(loan);
    }

    @Override
    public boolean exists() {
        return read().exists;
    }

    @Override
    public long size() {
        return read().entries.size();
    }

    @Override
    public int blockCount() {
        return read().entries.blockCount();
    }

    @Override
    public StreamId firstId() {
        return read().entries.firstId();
    }

    @Override
    public StreamId lastId() {
        return read().entries.lastId();
    }

    @Override
    public StreamId lastAddedId() {
        return read().lastAddedId;
    }

    @Override
    public StreamId maxRemovedId() {
        return read().maxRemovedId;
    }

    @Override
    public long entriesAdded() {
        return read().entriesAdded;
    }

    @Override
    public void setHistory(StreamId lastAddedId, long entriesAdded, StreamId maxRemovedId) {
        StreamData stream = edit();
        if (lastId().isAfter(lastAddedId) || Long.compareUnsigned(size(), entriesAdded) > 0) {
            throw new IllegalArgumentException("A stream's history must take in the entries that it has");
        }
        if (stream.exists
                && lastAddedId.equals(stream.lastAddedId)
                && entriesAdded == stream.entriesAdded
                && maxRemovedId.equals(stream.maxRemovedId)) {
            return;
        }
        stream.setHistory(lastAddedId, entriesAdded, Objects.requireNonNull(maxRemovedId));
        ByteSink log = log(Operations.SET_HISTORY);
        Packing.putId(log, lastAddedId);
        log.putNumber(entriesAdded);
        Packing.putId(log, maxRemovedId);
    }

    @Override
    public StreamId nextId() {
        StreamId present = new StreamId(now(), 0);
        return present.isAfter(lastAddedId()) ? present : lastAddedId().next();
    }

    @Override
    public void add(StreamId id, List<Slice> fieldsAndValues, long blockEntries, long blockBytes) {
        StreamData stream = edit();
        if (!id.isAfter(stream.lastAddedId)) {
            throw new IllegalArgumentException("The ID " + id + " is not after " + stream.lastAddedId);
        }
        List<Slice> entry = fieldsAndValues instanceof RandomAccess ? fieldsAndValues : List.copyOf(fieldsAndValues);
        long length = checkedLength(entry);
        checkRoomFor(length + entry.size()); // each string has a byte or more for its length
        boolean startsBlock = stream.entries.needsBlock(length, blockEntries, blockBytes);
        stream.add(id, entry, startsBlock);
        ByteSink log = log(startsBlock ? Operations.ADD_IN_NEW_BLOCK : Operations.ADD);
        Packing.putId(log, id);
        log.putNumber(entry.size());
        entry.forEach(log::putSlice);
    }

    @Override
    public boolean contains(StreamId id) {
        return read().entries.ascend(id, id, 1, cursor -> {}) == 1;
    }

    @Override
    public boolean remove(StreamId id) {
        boolean removed = edit().remove(id);
        if (removed) {
            Packing.putId(log(Operations.REMOVE), id);
        }
        return removed;
    }

    @Override
    public long trimToSize(long size) {
        return trim(excessOver(size));
    }

    @Override
    public long trimBefore(StreamId id) {
        return trim(read().entries.countBefore(id));
    }

    @Override
    public long trimBlocksToSize(long size, long limit) {
        return trim(read().entries.countInFirstBlocks(Math.min(limit, excessOver(size)), block -> true));
    }

    @Override
    public long trimBlocksBefore(StreamId id, long limit) {
        return trim(read().entries.countInFirstBlocks(limit, block -> id.isAfter(block.newest())));
    }

    @Override
    public long forEach(StreamId min, StreamId max, long limit, BiConsumer<StreamId, List<Slice>> visitor) {
        return show(visitor, shown -> read().entries.ascend(min, max, limit, shown));
    }

    @Override
    public long forEachDescending(StreamId min, StreamId max, long limit, BiConsumer<StreamId, List<Slice>> visitor) {
        return show(visitor, shown -> read().entries.descend(min, max, limit, shown));
    }

    @Override
    public int groupCount() {
        return read().groups.size();
    }

    @Override
    public List<StreamGroup> groups() {
        return read().groups.values().stream()
                .<StreamGroup>map(group -> new GroupView(this, group))
                .toList();
    }

    @Override
    public @Nullable StreamGroup group(Slice name) {
        Group group = read().groups.get(name.toByteArray());
        return group == null ? null : new GroupView(this, group);
    }

    @Override
    public StreamGroup addGroup(Slice name) {
        StreamData stream = editToAdd(name);
        int before = stream.groups.size();
        Group group = stream.addGroup(name.toByteArray());
        if (stream.groups.size() > before) {
            log(Operations.ADD_GROUP).putSlice(name);
        }
        return new GroupView(this, group);
    }

    @Override
    public boolean removeGroup(Slice name) {
        boolean removed = edit().removeGroup(name.toByteArray());
        if (removed) {
            log(Operations.REMOVE_GROUP).putSlice(name);
        }
        return removed;
    }

    StreamData read() {
        return loan.read();
    }

    StreamData edit() {
        return loan.edit();
    }

    /** For a change that stores this name. */
    StreamData editToAdd(Slice name) {
        return loan.editToAdd(name);
    }

    /** As {@link Loan#editToAdd(Slice)} does for one string, refuses a change that adds too many bytes in all. */
    void checkRoomFor(long bytes) {
        loan.checkRoomFor(bytes);
    }

    long now() {
        return loan.now();
    }

    /** Starts to write an operation that has been applied. */
    ByteSink log(int code) {
        loan.edit().exists = true;
        ByteSink log = loan.operations();
        log.putByte(code);
        return log;
    }

    private long show(BiConsumer<StreamId, List<Slice>> visitor, ToLongFunction<Consumer<Cursor>> walk) {
        Fields fields = new Fields();
        Visit visit = loan.visit();
        try (visit) {
            return walk.applyAsLong(cursor -> visitor.accept(cursor.id(), cursor.read(fields)));
        } finally {
            fields.forget();
        }
    }

    private long excessOver(long size) {
        if (size < 0) {
            throw new IllegalArgumentException("A stream can't be trimmed to " + size + " entries");
        }
        return Math.max(0, size() - size);
    }

    private long trim(long count) {
        StreamData stream = edit();
        if (count > 0) {
            stream.entries.removeFirst(count);
            log(Operations.TRIM).putNumber(count);
        }
        return count;
    }

    private long checkedLength(List<Slice> entry) {
        if (entry.isEmpty() || entry.size() % 2 != 0) {
            throw new IllegalArgumentException("An entry needs one or more fields, each followed by its value");
        }
        long length = 0;
        for (Slice string : entry) {
            loan.editToAdd(string);
            length += string.length();
        }
        if (length > MAX_ENTRY_LENGTH) {
            throw new IllegalArgumentException("An entry can't have " + length + " bytes");
        }
        return length;
    }
}
