package dev.pyrope.internal.view;

import java.util.Arrays;
import java.util.function.Predicate;

/** A map's values. */
final class MapValues<K, V> extends MapCollection<K, V, V> {
    MapValues(MapView<K, V> map) {
        super(map);
    }

    @Override
    V decode(Cursor.Item item) {
        return map.valueCoder.decode(item.value.clone());
    }

    @Override
    public boolean contains(Object value) {
        return anyHolder(value, item -> true);
    }

    @Override
    public boolean remove(Object value) {
        return anyHolder(value, this::removeChosen);
    }

    /** Offers the items that hold the value to the action, until it accepts one. */
    private boolean anyHolder(Object value, Predicate<Cursor.Item> action) {
        byte[] wanted = map.valueCoder.encodeQuery(value);
        for (Cursor cursor = cursor(); wanted != null && cursor.hasNext(); ) {
            Cursor.Item item = cursor.next();
            if (Arrays.equals(item.value, wanted) && action.test(item)) {
                return true;
            }
        }
        return false;
    }
}
