package dev.pyrope.internal.view;

import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import org.jspecify.annotations.Nullable;

/** A map's keys or entries, in which an element is found without a scan. */
abstract class MapSet<K, V, E> extends MapCollection<K, V, E> implements Set<E> {
    MapSet(MapView<K, V> map) {
        super(map);
    }

    @Override
    public final boolean removeAll(Collection<?> unwanted) {
        boolean changed = false;
        for (Object element : unwanted) {
            changed |= element != null && remove(element);
        }
        return changed;
    }

    @Override
    public final Spliterator<E> spliterator() {
        return Spliterators.spliteratorUnknownSize(iterator(), CHARACTERISTICS | Spliterator.DISTINCT);
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other == this
                || (other instanceof Set<?> set
                        && set.size() == size()
                        && set.stream().allMatch(element -> element != null && contains(element)));
    }

    @Override
    public final int hashCode() {
        return stream().mapToInt(Objects::hashCode).sum();
    }
}
