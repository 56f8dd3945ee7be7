package dev.pyrope.objects.internal.table;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;

/**
 * A large map. Its entries are in the order of their hashes, cut into {@link Page}s that split when they are full and
 * join when they are sparse, so it grows and shrinks a page at a time and hashes no key twice. Hashes are spread evenly,
 * so a hash's value says nearly where its page is, and its slot in the page.
 *
 * <p>A scan's cursor is the next hash. The order depends on nothing but the seed, which is stored with the entries, so a
 * scan misses and repeats nothing, whatever happens between its steps.
 *
 * <p>Serialized: the seed as eight bytes, the number of pages, and each page after its floor as a number.
 */
public final class Table implements Entries {
    private static final long SEED = new SecureRandom().nextLong();
    private static final long HASHES = 1L << 31;
    private static final int FULL = 128;
    private static final int SPARSE = FULL / 4;
    private static final int OVERHEAD = 120;

    private final Hasher hasher;
    /** None is empty, unless it is the only one. */
    private Page[] pages;
    /** The lowest hash that belongs to each page. Entries with one hash are in one page. */
    private int[] floors;

    private int pageCount;
    private int size;
    private long pageBytes;

    public Table(long seed) {
        this(seed, 1);
        setPage(pageCount++, new Page(0));
    }

    private Table(long seed, int capacity) {
        hasher = new Hasher(seed);
        pages = new Page[capacity];
        floors = new int[capacity];
    }

    /** The seed for a new table. It is the same throughout a process, so that a scan outlasts the replacement of its key. */
    public static long freshSeed() {
        return SEED;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public long find(Slice key) {
        int hash = hasher.hash(key);
        int page = pageOf(hash);
        int slot = pages[page].find(hash, guessSlot(page, hash), key);
        return slot < 0 ? NONE : position(page, slot);
    }

    @Override
    public Slice key(long at, Slice into) {
        return pages[page(at)].key((int) at, into);
    }

    @Override
    public Slice value(long at, Slice into) {
        return pages[page(at)].value((int) at, into);
    }

    @Override
    public boolean accepts(Slice key, Slice value) {
        return true;
    }

    @Override
    public boolean put(Slice key, Slice value) {
        int hash = hasher.hash(key);
        int index = pageOf(hash);
        if (pages[index].count() >= FULL) {
            split(index);
            index = pageOf(hash);
        }
        Page page = pages[index];
        int slot = page.find(hash, guessSlot(index, hash), key);
        long before = page.heapSize();
        if (slot < 0) {
            page.insert(~slot, hash, key, value);
            size++;
        } else {
            page.replace(slot, key, value);
        }
        pageBytes += page.heapSize() - before;
        return slot < 0;
    }

    @Override
    public boolean remove(Slice key) {
        int hash = hasher.hash(key);
        int index = pageOf(hash);
        // Joining allocates, so it comes before the change.
        if (pages[index].count() <= SPARSE && (tryJoin(index) || tryJoin(index - 1))) {
            index = pageOf(hash);
        }
        Page page = pages[index];
        int slot = page.find(hash, guessSlot(index, hash), key);
        if (slot < 0) {
            return false;
        }
        long before = page.heapSize();
        page.remove(slot);
        pageBytes += page.heapSize() - before;
        size--;
        if (page.count() == 0 && pageCount > 1) {
            dropPage(index);
        }
        return true;
    }

    @Override
    public long first() {
        return atOrAfter(0, 0);
    }

    @Override
    public long next(long at) {
        return atOrAfter(page(at), (int) at + 1);
    }

    /** Draws a slot of a full page until it is one in use, which takes few tries because sparse pages join. */
    @Override
    public long random(RandomGenerator random) {
        while (true) {
            int page = random.nextInt(pageCount);
            int count = pages[page].count();
            int slot = random.nextInt(pageCount == 1 ? count : Math.max(FULL, count));
            if (slot < count) {
                return position(page, slot);
            }
        }
    }

    @Override
    public long scan(long cursor, int count, LongConsumer visitor) {
        int previous = (int) (cursor & (HASHES - 1));
        int page = pageOf(previous);
        long at = atOrAfter(page, pages[page].seek(previous, guessSlot(page, previous)));
        for (int visited = 0; at != NONE; at = next(at), visited++) {
            int hash = pages[page(at)].hash((int) at);
            if (visited >= count && hash != previous) {
                return hash;
            }
            visitor.accept(at);
            previous = hash;
        }
        return 0;
    }

    @Override
    public long heapSize() {
        return OVERHEAD + (long) (Long.BYTES + Integer.BYTES) * pages.length + pageBytes;
    }

    @Override
    public void serialize(ByteSink target) {
        target.putLong(hasher.seed());
        target.putNumber(pageCount);
        for (int page = 0; page < pageCount; page++) {
            target.putNumber(floors[page]);
            pages[page].serialize(target);
        }
    }

    public static Table deserialize(ByteSource source) {
        long seed = source.getLong();
        Table table = new Table(seed, (int) Objects.checkIndex(source.getNumber(), source.remaining()));
        while (table.pageCount < table.pages.length) {
            table.floors[table.pageCount] = (int) source.getNumber();
            Page page = Page.deserialize(source);
            table.setPage(table.pageCount++, page);
            table.size += page.count();
        }
        return table;
    }

    /** Strides away from a guess until the page is enclosed, so that uneven hashes cost no more than a logarithm. */
    private int pageOf(int hash) {
        int low = (int) ((long) hash * pageCount / HASHES);
        int high = low + 1;
        for (int stride = 1; floors[low] > hash; stride *= 2) {
            high = low;
            low = Math.max(0, low - stride);
        }
        for (int stride = 1; high < pageCount && floors[high] <= hash; stride *= 2) {
            low = high;
            high = Math.min(pageCount, high + stride);
        }
        int found = Arrays.binarySearch(floors, low, high, hash);
        return found >= 0 ? found : ~found - 1;
    }

    private int guessSlot(int page, int hash) {
        long ceiling = page + 1 < pageCount ? floors[page + 1] : HASHES;
        return (int) ((long) (hash - floors[page]) * pages[page].count() / (ceiling - floors[page]));
    }

    private void split(int index) {
        Page page = pages[index];
        int half = page.count() / 2;
        int middle = page.seek(page.hash(half), half);
        if (middle == 0) {
            return; // half of the page has one hash
        }
        Page lower = page.part(0, middle);
        Page upper = page.part(middle, page.count());
        reserve(pageCount + 1);
        System.arraycopy(pages, index, pages, index + 1, pageCount - index);
        System.arraycopy(floors, index, floors, index + 1, pageCount - index);
        pageCount++;
        pageBytes -= page.heapSize();
        setPage(index, lower);
        setPage(index + 1, upper);
        floors[index + 1] = upper.hash(0);
    }

    /** Joins a page and the next, if that leaves room to grow. */
    private boolean tryJoin(int index) {
        if (index < 0 || index + 1 == pageCount || pages[index].count() + pages[index + 1].count() > FULL - SPARSE) {
            return false;
        }
        reserve(pageCount);
        long before = pages[index].heapSize();
        pages[index].append(pages[index + 1], 0, pages[index + 1].count());
        pageBytes += pages[index].heapSize() - before;
        dropPage(index + 1);
        return true;
    }

    private void setPage(int index, Page page) {
        pages[index] = page;
        pageBytes += page.heapSize();
    }

    private void dropPage(int index) {
        pageBytes -= pages[index].heapSize();
        pageCount--;
        System.arraycopy(pages, index + 1, pages, index, pageCount - index);
        System.arraycopy(floors, index + 1, floors, index, pageCount - index);
        Arrays.fill(pages, pageCount, pageCount + 1, null);
        floors[0] = 0;
    }

    private void reserve(int needed) {
        if (!Capacity.suits(pages.length, needed)) {
            int[] fitted = Arrays.copyOf(floors, Capacity.of(needed));
            pages = Arrays.copyOf(pages, fitted.length);
            floors = fitted;
        }
    }

    private long atOrAfter(int page, int slot) {
        if (slot < pages[page].count()) {
            return position(page, slot);
        }
        return page + 1 < pageCount ? position(page + 1, 0) : NONE;
    }

    private static long position(int page, int slot) {
        return ((long) page << Integer.SIZE) | slot;
    }

    private static int page(long position) {
        return (int) (position >>> Integer.SIZE);
    }
}
