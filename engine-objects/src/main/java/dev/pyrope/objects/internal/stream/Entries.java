package dev.pyrope.objects.internal.stream;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import dev.pyrope.objects.StreamId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A stream's entries, in blocks by their base IDs. Serialized as the number of blocks, then each {@link Block}. */
final class Entries {
    private final TreeMap<StreamId, Block> blocks = new TreeMap<>();
    private final Footprint footprint;
    private long size;

    /** How often entries have come or gone since this object was made. Not serialized. */
    private long changes;

    /** Kept because every delivery asks for them. {@link StreamId#MIN} while there are no entries. */
    private StreamId firstId = StreamId.MIN;

    private StreamId lastId = StreamId.MIN;

    Entries(Footprint footprint) {
        this.footprint = footprint;
    }

    void serialize(ByteSink sink) {
        sink.putNumber(blocks.size());
        blocks.forEach((base, block) -> block.serialize(sink));
    }

    void deserialize(ByteSource source) {
        for (long left = source.getNumber(); left > 0; left--) {
            link(new Block(source));
        }
        findFirst();
        findLast();
    }

    long size() {
        return size;
    }

    long changes() {
        return changes;
    }

    int blockCount() {
        return blocks.size();
    }

    StreamId firstId() {
        return firstId;
    }

    StreamId lastId() {
        return lastId;
    }

    /** See {@link Block#isFull}. */
    boolean needsBlock(long length, long maxEntries, long maxBytes) {
        return size == 0 || blocks.lastEntry().getValue().isFull(length, maxEntries, maxBytes);
    }

    void add(StreamId id, List<Slice> entry, boolean startsBlock) {
        if (size > 0) {
            Block last = blocks.lastEntry().getValue();
            long before = last.footprint();
            if (startsBlock) {
                last.seal();
            } else {
                last.append(id, entry);
                size++;
            }
            footprint.add(last.footprint() - before);
        }
        if (startsBlock) {
            link(new Block(id, entry));
        }
        firstId = size == 1 ? id : firstId;
        lastId = id;
        changes++;
    }

    boolean remove(StreamId id) {
        Map.Entry<StreamId, Block> home = blocks.floorEntry(id);
        if (home == null) {
            return false;
        }
        Block block = home.getValue();
        Cursor cursor = block.cursor();
        if (!cursor.seek(id) || cursor.compareTo(id) != 0) {
            return false;
        }
        if (block.size() == 1) {
            unlink(block);
        } else {
            long before = block.footprint();
            block.remove(cursor);
            footprint.add(block.footprint() - before);
            size--;
        }
        if (id.equals(firstId)) {
            findFirst();
        }
        if (id.equals(lastId)) {
            findLast();
        }
        changes++;
        return true;
    }

    /** Removes at most as many entries as there are. */
    void removeFirst(long count) {
        long target = size - count;
        while (size > target) {
            Block first = blocks.firstEntry().getValue();
            if (size - first.size() >= target) {
                unlink(first);
            } else {
                long before = first.footprint();
                first.removeFirst((int) (size - target));
                footprint.add(first.footprint() - before);
                size = target;
            }
        }
        findFirst();
        lastId = size == 0 ? StreamId.MIN : lastId;
        changes++;
    }

    long countBefore(StreamId id) {
        if (!id.isAfter(firstId)) {
            return 0;
        }
        StreamId base = floorBase(id);
        return countInFirstBlocks(size, block -> base.isAfter(block.base))
                + ascend(base, id.previous(), size, cursor -> {});
    }

    /** The entries in the longest run of first blocks that all pass the test and hold at most {@code limit}. */
    long countInFirstBlocks(long limit, Predicate<Block> test) {
        long count = 0;
        for (Block block : blocks.values()) {
            if (count + block.size() > limit || !test.test(block)) {
                break;
            }
            count += block.size();
        }
        return count;
    }

    /** Stops a cursor at each entry in the range, up to the limit, and returns how many there were. */
    long ascend(StreamId min, StreamId max, long limit, Consumer<Cursor> visitor) {
        if (limit <= 0 || min.isAfter(lastId)) {
            return 0;
        }
        long count = 0;
        for (Block block : blocks.tailMap(floorBase(min), true).values()) {
            Cursor cursor = block.cursor();
            while (cursor.seek(min)) {
                if (cursor.compareTo(max) > 0) {
                    return count;
                }
                visitor.accept(cursor);
                if (++count == limit) {
                    return count;
                }
            }
        }
        return count;
    }

    /** Like {@link #ascend}, from the greatest ID down. */
    long descend(StreamId min, StreamId max, long limit, Consumer<Cursor> visitor) {
        long count = 0;
        for (Block block : blocks.headMap(max, true).descendingMap().values()) {
            int[] starts = new int[block.size()];
            int found = 0;
            Cursor cursor = block.cursor();
            while (cursor.next() && cursor.compareTo(max) <= 0) {
                starts[found++] = cursor.start();
            }
            while (found > 0) {
                cursor.moveTo(starts[--found]);
                if (count >= limit || cursor.compareTo(min) < 0) {
                    return count;
                }
                visitor.accept(cursor);
                count++;
            }
        }
        return count;
    }

    /** The base of the one block that could hold this ID. Every entry of an earlier block is before it. */
    private StreamId floorBase(StreamId id) {
        return Objects.requireNonNullElse(blocks.floorKey(id), StreamId.MIN);
    }

    private void link(Block block) {
        blocks.put(block.base, block);
        footprint.add(block.footprint());
        size += block.size();
    }

    private void unlink(Block block) {
        blocks.remove(block.base);
        footprint.add(-block.footprint());
        size -= block.size();
    }

    private void findFirst() {
        firstId = size == 0 ? StreamId.MIN : blocks.firstEntry().getValue().firstId();
    }

    private void findLast() {
        lastId = size == 0 ? StreamId.MIN : blocks.lastEntry().getValue().lastId();
    }
}
