package dev.pyrope.objects.internal.stream;

import dev.pyrope.objects.StreamId;
import java.util.Arrays;

/** Consecutive rows of an {@link IdTable}, in one array. A row's first two cells are its ID. */
final class Page {
    static final int MAX_ROWS = 128;

    private static final int OVERHEAD = 32 + Footprint.NODE + Footprint.ID + Footprint.ARRAY;

    /** Not after any ID in this page, and after all in the page before. */
    StreamId floor;

    long[] cells;
    int rows;
    private final int width;

    Page(StreamId floor, int width, int capacity) {
        this.floor = floor;
        this.width = width;
        cells = new long[capacity * width];
    }

    int capacity() {
        return cells.length / width;
    }

    long footprint() {
        return OVERHEAD + 8L * cells.length;
    }

    StreamId id(int row) {
        return new StreamId(cells[row * width], cells[row * width + 1]);
    }

    /** The ID's row, or the complement of the row where it belongs. */
    int find(StreamId id) {
        int low = 0;
        int high = rows - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = Long.compareUnsigned(cells[middle * width], id.millis());
            order = order != 0 ? order : Long.compareUnsigned(cells[middle * width + 1], id.sequence());
            if (order == 0) {
                return middle;
            } else if (order < 0) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return ~low;
    }

    long[] get(int row) {
        return Arrays.copyOfRange(cells, row * width, (row + 1) * width);
    }

    void set(int row, long[] values) {
        System.arraycopy(values, 0, cells, row * width, width);
    }

    /** There must be room. */
    void insert(int row, long[] values) {
        System.arraycopy(cells, row * width, cells, (row + 1) * width, (rows - row) * width);
        set(row, values);
        rows++;
    }

    void remove(int row) {
        rows--;
        System.arraycopy(cells, (row + 1) * width, cells, row * width, (rows - row) * width);
    }

    /** Appends the other's rows from this one on. There must be room. */
    void copy(Page other, int first) {
        System.arraycopy(other.cells, first * width, cells, rows * width, (other.rows - first) * width);
        rows += other.rows - first;
    }

    /** Returns the change in {@link #footprint}. */
    long resize(int capacity) {
        long before = footprint();
        cells = Arrays.copyOf(cells, capacity * width);
        return footprint() - before;
    }
}
