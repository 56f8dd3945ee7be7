package dev.pyrope.internal.view;

import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A map's entries. Each is a snapshot whose {@code setValue} writes through. */
final class MapEntries<K, V> extends MapSet<K, V, Map.Entry<K, V>> {
    MapEntries(MapView<K, V> map) {
        super(map);
    }

    @Override
    @SuppressWarnings("serial") // tied to a live store, like the map itself
    Map.Entry<K, V> decode(Cursor.Item item) {
        byte[] key = item.key;
        return new AbstractMap.SimpleEntry<>(
                map.keyCoder.decode(key.clone()), map.valueCoder.decode(item.value.clone())) {
            @Override
            public V setValue(V value) {
                map.upsert(key, map.valueCoder.encode(value));
                return super.setValue(value);
            }
        };
    }

    @Override
    public boolean contains(@Nullable Object element) {
        if (!(element instanceof Map.Entry<?, ?> entry) || entry.getKey() == null || entry.getValue() == null) {
            return false;
        }
        byte[] key = map.keyCoder.encodeQuery(entry.getKey());
        byte[] value = map.valueCoder.encodeQuery(entry.getValue());
        return key != null && value != null && Arrays.equals(map.bytes.read(key), value);
    }

    @Override
    public boolean remove(@Nullable Object element) {
        return element instanceof Map.Entry<?, ?> entry
                && entry.getKey() != null
                && map.remove(entry.getKey(), entry.getValue());
    }
}
