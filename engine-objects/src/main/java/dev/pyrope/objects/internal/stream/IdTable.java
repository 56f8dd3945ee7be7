package dev.pyrope.objects.internal.stream;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.objects.StreamId;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Rows of numbers in the order of the IDs that they start with. Rows added in order fill their pages, and neighbours
 * that have thinned out are merged. Serialized as the number of rows, then all their cells in eight bytes each.
 */
final class IdTable {
    /** This object and its tree. */
    static final int OVERHEAD = 32 + 48 + 16;

    private static final int SPARSE = Page.MAX_ROWS / 2;

    private final TreeMap<StreamId, Page> pages = new TreeMap<>();
    private final int width;
    private final Footprint footprint;
    private long size;

    IdTable(int width, Footprint footprint) {
        this.width = width;
        this.footprint = footprint;
    }

    static StreamId idOf(long[] row) {
        return new StreamId(row[0], row[1]);
    }

    void serialize(ByteSink sink) {
        sink.putNumber(size);
        for (Page page : pages.values()) {
            for (int cell = 0; cell < page.rows * width; cell++) {
                sink.putLong(page.cells[cell]);
            }
        }
    }

    void deserialize(ByteSource source) {
        size = source.getNumber();
        for (long left = size; left > 0; left -= Page.MAX_ROWS) {
            Page page = new Page(StreamId.MIN, width, (int) Math.min(left, Page.MAX_ROWS));
            Arrays.setAll(page.cells, cell -> source.getLong());
            page.rows = page.capacity();
            page.floor = page.id(0);
            link(page);
        }
    }

    long size() {
        return size;
    }

    /** A copy of the ID's row. */
    long @Nullable [] get(StreamId id) {
        Page page = pageOf(pages.floorEntry(id));
        int row = page == null ? -1 : page.find(id);
        return page == null || row < 0 ? null : page.get(row);
    }

    /** A copy of the first row after the ID. */
    long @Nullable [] after(StreamId id) {
        Page page = pageOf(pages.floorEntry(id));
        if (page != null) {
            int found = page.find(id);
            int row = found < 0 ? ~found : found + 1;
            if (row < page.rows) {
                return page.get(row);
            }
        }
        Page next = pageOf(pages.higherEntry(id));
        return next == null ? null : next.get(0);
    }

    long @Nullable [] last() {
        Page page = pageOf(pages.lastEntry());
        return page == null ? null : page.get(page.rows - 1);
    }

    void forEachId(Consumer<StreamId> visitor) {
        for (Page page : pages.values()) {
            for (int row = 0; row < page.rows; row++) {
                visitor.accept(page.id(row));
            }
        }
    }

    /** Adds a row, or replaces the one with its ID. */
    void put(long... values) {
        StreamId id = idOf(values);
        Page page = pageFor(id);
        int found = page == null ? -1 : page.find(id);
        if (page != null && found >= 0) {
            page.set(found, values);
            return;
        }
        if (page == null || (~found == Page.MAX_ROWS && pages.higherKey(id) == null)) {
            page = new Page(id, width, 1);
            link(page);
        } else if (page.rows == Page.MAX_ROWS) {
            Page upper = split(page);
            page = upper.floor.isAfter(id) ? page : upper;
        } else if (page.rows == page.capacity()) {
            footprint.add(page.resize(Math.min(2 * page.rows, Page.MAX_ROWS)));
        }
        page.insert(~page.find(id), values);
        size++;
    }

    /** Removes the ID's row, which is there. */
    void remove(StreamId id) {
        Page page = pages.floorEntry(id).getValue();
        page.remove(page.find(id));
        size--;
        if (page.rows == 0) {
            unlink(page);
        } else if (page.rows < SPARSE) {
            try {
                tidy(page);
            } catch (OutOfMemoryError tooTight) {
                // The row is gone, and its twin in another table must follow. The next removal tidies again.
            }
        }
    }

    /** The page that is to hold the ID, if there are any. */
    private @Nullable Page pageFor(StreamId id) {
        Page page = pageOf(pages.floorEntry(id));
        if (page == null && size > 0) {
            page = pages.firstEntry().getValue();
            pages.put(StreamId.MIN, page);
            pages.remove(page.floor);
            page.floor = StreamId.MIN;
        }
        return page;
    }

    private Page split(Page page) {
        int half = page.rows / 2;
        Page upper = new Page(page.id(half), width, Page.MAX_ROWS);
        upper.copy(page, half);
        link(upper);
        page.rows = half;
        return upper;
    }

    private void tidy(Page page) {
        Page previous = pageOf(pages.lowerEntry(page.floor));
        Page next = pageOf(pages.higherEntry(page.floor));
        if (previous != null && previous.rows + page.rows <= SPARSE) {
            merge(previous, page);
        } else if (next != null && page.rows + next.rows <= SPARSE) {
            merge(page, next);
        } else if (page.rows <= page.capacity() / 4) {
            footprint.add(page.resize(2 * page.rows));
        }
    }

    private void merge(Page lower, Page upper) {
        footprint.add(lower.resize(lower.rows + upper.rows));
        lower.copy(upper, 0);
        unlink(upper);
    }

    private void link(Page page) {
        pages.put(page.floor, page);
        footprint.add(page.footprint());
    }

    private void unlink(Page page) {
        pages.remove(page.floor);
        footprint.add(-page.footprint());
    }

    private static @Nullable Page pageOf(Map.@Nullable Entry<StreamId, Page> entry) {
        return entry == null ? null : entry.getValue();
    }
}
