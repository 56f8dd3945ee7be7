package dev.pyrope.resp.push;

import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The keys that clients may have cached, each with its readers' ids in order. As in Redis, a name stands for that key
 * in every database. Safe from any thread.
 */
final class TrackedKeys {
    /** The heap that an entry takes besides its name and its ids. */
    private static final int OVERHEAD = 104;

    private static final long[] NOBODY = {};

    private final ConcurrentHashMap<String, long[]> readers = new ConcurrentHashMap<>();
    private final LongAdder items = new LongAdder();
    private final LongAdder keyBytes = new LongAdder();

    /** Goes round the table, so that a search for a victim doesn't pass the same emptied places each time. */
    private Iterator<String> hand = Collections.emptyIterator();

    long keys() {
        return readers.mappingCount();
    }

    /** The number of pairs of a key and a reader. */
    long items() {
        return items.sum();
    }

    /** About how many bytes of heap the table takes. */
    long footprint() {
        return OVERHEAD * keys() + keyBytes.sum() + Long.BYTES * items();
    }

    /**
     * Notes a reader.
     *
     * @param isPresent tells the readers who are worth keeping, or else a key that never changes would gather the id
     *     of every client that has ever read it
     */
    void add(String key, long id, LongPredicate isPresent) {
        if (Arrays.binarySearch(readers.getOrDefault(key, NOBODY), id) >= 0) {
            return;
        }
        readers.compute(key, (same, known) -> {
            long[] before = known == null ? NOBODY : known;
            boolean prunes = before.length > 1 && Integer.bitCount(before.length) == 1;
            long[] after = with(prunes ? Arrays.stream(before).filter(isPresent).toArray() : before, id);
            items.add(after.length - (long) before.length);
            keyBytes.add(known == null ? key.length() : 0);
            return after;
        });
    }

    boolean contains(String key) {
        return readers.containsKey(key);
    }

    /** Forgets a key, and returns its readers. */
    long[] remove(String key) {
        long[] ids = readers.remove(key);
        if (ids == null) {
            return NOBODY;
        }
        items.add(-ids.length);
        keyBytes.add(-key.length());
        return ids;
    }

    /** Some key, or null if there is none. */
    synchronized @Nullable String nextVictim() {
        if (!hand.hasNext()) {
            hand = readers.keySet().iterator();
        }
        return hand.hasNext() ? hand.next() : null;
    }

    private static long[] with(long[] ids, long id) {
        int found = Arrays.binarySearch(ids, id);
        if (found >= 0) {
            return ids;
        }
        int at = -found - 1;
        long[] longer = Arrays.copyOf(ids, ids.length + 1);
        System.arraycopy(ids, at, longer, at + 1, ids.length - at);
        longer[at] = id;
        return longer;
    }
}
