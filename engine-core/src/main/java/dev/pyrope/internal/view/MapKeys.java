package dev.pyrope.internal.view;

/** A map's keys. Nothing here copies or decodes a value. */
final class MapKeys<K, V> extends MapSet<K, V, K> {
    MapKeys(MapView<K, V> map) {
        super(map);
    }

    @Override
    K decode(Cursor.Item item) {
        return map.keyCoder.decode(item.key.clone());
    }

    @Override
    Cursor cursor() {
        return Cursor.overKeys(map.bytes);
    }

    @Override
    boolean removeChosen(Cursor.Item item) {
        return map.delete(item.key);
    }

    @Override
    public boolean contains(Object key) {
        return map.containsKey(key);
    }

    @Override
    public boolean remove(Object key) {
        byte[] encoded = map.keyCoder.encodeQuery(key);
        return encoded != null && map.delete(encoded);
    }
}
