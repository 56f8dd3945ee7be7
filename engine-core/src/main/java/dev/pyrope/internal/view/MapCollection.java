package dev.pyrope.internal.view;

import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a map's keys, values and entries have in common. All are weakly consistent, and none can be added to. */
abstract class MapCollection<K, V, E> extends AbstractCollection<E> {
    /** Not SIZED, because the map may change during a stream. */
    static final int CHARACTERISTICS = Spliterator.CONCURRENT | Spliterator.NONNULL;

    final MapView<K, V> map;

    MapCollection(MapView<K, V> map) {
        this.map = map;
    }

    /** Must leave the item's arrays as they are. */
    abstract E decode(Cursor.Item item);

    Cursor cursor() {
        return Cursor.overEntries(map.bytes);
    }

    /** Removes an item that was chosen for its element, unless the element has changed since. */
    boolean removeChosen(Cursor.Item item) {
        return map.compareAndSet(item.key, item.value, null);
    }

    @Override
    public final int size() {
        return map.size();
    }

    @Override
    public final void clear() {
        map.clear();
    }

    @Override
    public final boolean removeIf(Predicate<? super E> filter) {
        Objects.requireNonNull(filter, "filter");
        boolean changed = false;
        for (Cursor cursor = cursor(); cursor.hasNext(); ) {
            Cursor.Item item = cursor.next();
            changed |= filter.test(decode(item)) && removeChosen(item);
        }
        return changed;
    }

    @Override
    public boolean removeAll(Collection<?> unwanted) {
        return removeIf(unwanted::contains);
    }

    @Override
    public final boolean retainAll(Collection<?> wanted) {
        return removeIf(Predicate.not(wanted::contains));
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliteratorUnknownSize(iterator(), CHARACTERISTICS);
    }

    @Override
    public final Iterator<E> iterator() {
        return new Iterator<>() {
            private final Cursor cursor = cursor();
            private byte @Nullable [] lastKey;

            @Override
            public boolean hasNext() {
                return cursor.hasNext();
            }

            @Override
            public E next() {
                Cursor.Item item = cursor.next();
                lastKey = item.key;
                return decode(item);
            }

            @Override
            public void remove() {
                if (lastKey == null) {
                    throw new IllegalStateException("remove() must follow next()");
                }
                map.delete(lastKey);
                lastKey = null;
            }
        };
    }
}
