package dev.pyrope.cache.internal.slab;

import dev.pyrope.Value;
import dev.pyrope.internal.callback.RecordLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The slab classes, whose chunks grow by a factor up to half of the memory, and the items' layout as callbacks see it. */
public final class Slabs implements RecordLayout {
    private static final int ALIGNMENT = Long.BYTES;
    private static final int LARGEST_LISTED = 2048;
    private static final long LARGEST_ITEM = 2L * Value.MAX_LENGTH + Arena.SMALLEST_PAGE;

    /** A span has so many pages that its chunks need to be made at most this part larger to fill it. */
    private static final int WASTE_PART = 8;

    private final Arena arena;
    private final List<SlabClass> classes = new ArrayList<>();
    private final int[] chunkSizes;
    private final SlabClass[] bySize = new SlabClass[LARGEST_LISTED / ALIGNMENT + 1];

    public Slabs(Arena arena, double factor) {
        this.arena = arena;
        long largest = Math.min(arena.size() / 2, LARGEST_ITEM) & -(long) arena.pageSize();
        for (long size = Recency.SMALLEST_CHUNK, last = 0; last < largest; ) {
            SlabClass added = classOfAtLeast(size);
            classes.add(added);
            last = added.chunkSize;
            size = Math.min(largest, Math.max(last + ALIGNMENT, (long) (last * factor) & -ALIGNMENT));
        }
        chunkSizes = classes.stream().mapToInt(each -> each.chunkSize).toArray();
        Arrays.setAll(bySize, words -> search(words * ALIGNMENT));
    }

    public List<SlabClass> classes() {
        return classes;
    }

    public int largestItem() {
        return chunkSizes[chunkSizes.length - 1];
    }

    /** The class for an item of at most {@link #largestItem} bytes. */
    public SlabClass classFor(int size) {
        return size <= LARGEST_LISTED ? bySize[(size + ALIGNMENT - 1) / ALIGNMENT] : search(size);
    }

    /** Frees a chunk that no index entry leads to. */
    public void free(long chunk) {
        Span span = arena.spanOf(chunk);
        span.owner.free(span, chunk);
    }

    /** The bytes of the chunks in use. */
    public long usedBytes() {
        return classes.stream()
                .mapToLong(each -> each.usedChunks() * each.chunkSize)
                .sum();
    }

    /** Forgets every item. Nobody may be inside the cache. */
    public void clear() {
        classes.forEach(SlabClass::clear);
        arena.clear();
    }

    @Override
    public long valueAddress(long item) {
        return Item.value(item, Item.header(item));
    }

    @Override
    public int valueLength(long item) {
        return Item.valueLength(item, Item.header(item));
    }

    @Override
    public long expiresAt(long item) {
        return Item.expiresAt(item);
    }

    @Override
    public long etag(long item) {
        int header = Item.header(item);
        return Item.etag(Item.trailer(item, header), header);
    }

    @Override
    public boolean tryReshape(long item, int length, long expiresAt, long etag) {
        return Item.tryReshape(item, arena.spanOf(item).owner.chunkSize, length, expiresAt, etag);
    }

    private SlabClass classOfAtLeast(long size) {
        long page = arena.pageSize();
        long span = (size + page - 1) & -page;
        while (span % size > span / WASTE_PART && size < 4 * page) {
            span += page;
        }
        return new SlabClass(arena, (int) (span / (span / size)) & -ALIGNMENT, (int) (span / page));
    }

    private SlabClass search(int size) {
        int found = Arrays.binarySearch(chunkSizes, size);
        return classes.get(found >= 0 ? found : -found - 1);
    }
}
