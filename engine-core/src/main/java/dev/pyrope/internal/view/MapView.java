package dev.pyrope.internal.view;

import static java.util.Objects.requireNonNull;

import dev.pyrope.Codec;
import dev.pyrope.internal.view.Exchange.Mode;
import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ByteView} as a map. Keys and values are equal when their encoded bytes are.
 *
 * <p>Codecs and functions may be slow or use the store, so they never run inside the engine: the value is read, the
 * function is called, and its result is committed if the value is still the same. Calls with a function on one key take
 * {@link Turns}, so a function runs again only when a plain write comes between.
 *
 * <p>{@code put}, {@code putAll} and an entry's {@code setValue} remove the key's expiry. {@code replace},
 * {@code replaceAll}, {@code merge} and the {@code compute} methods keep it. A new key has none.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class MapView<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V> {
    final ByteView<?> bytes;
    final Coder<K> keyCoder;
    final Coder<V> valueCoder;

    public MapView(ByteView<?> bytes, Codec<K> keys, Codec<V> values) {
        this.bytes = bytes;
        keyCoder = new Coder<>(keys, "key");
        valueCoder = new Coder<>(values, "value");
    }

    @Override
    public int size() {
        return (int) Math.min(bytes.size(), Integer.MAX_VALUE);
    }

    @Override
    public @Nullable V get(Object key) {
        byte[] encoded = keyCoder.encodeQuery(key);
        return encoded == null ? null : valueCoder.decodeOrNull(bytes.read(encoded));
    }

    @Override
    public boolean containsKey(Object key) {
        byte[] encoded = keyCoder.encodeQuery(key);
        return encoded != null && bytes.contains(encoded);
    }

    @Override
    public boolean containsValue(Object value) {
        return values().contains(value);
    }

    @Override
    public @Nullable V put(K key, V value) {
        return valueCoder.decodeOrNull(exchange(keyCoder.encode(key), Mode.OVERWRITE, null, valueCoder.encode(value)));
    }

    @Override
    public void putAll(Map<? extends K, ? extends V> entries) {
        entries.forEach((key, value) -> upsert(keyCoder.encode(key), valueCoder.encode(value)));
    }

    @Override
    public @Nullable V putIfAbsent(K key, V value) {
        return valueCoder.decodeOrNull(
                exchange(keyCoder.encode(key), Mode.IF_EXPECTED, null, valueCoder.encode(value)));
    }

    @Override
    public @Nullable V replace(K key, V value) {
        return valueCoder.decodeOrNull(exchange(keyCoder.encode(key), Mode.IF_PRESENT, null, valueCoder.encode(value)));
    }

    @Override
    public boolean replace(K key, V expected, V value) {
        return compareAndSet(keyCoder.encode(key), valueCoder.encode(expected), valueCoder.encode(value));
    }

    @Override
    public @Nullable V remove(Object key) {
        byte[] encoded = keyCoder.encodeQuery(key);
        return encoded == null ? null : valueCoder.decodeOrNull(exchange(encoded, Mode.IF_PRESENT, null, null));
    }

    @Override
    public boolean remove(Object key, @Nullable Object value) {
        byte[] encoded = keyCoder.encodeQuery(key);
        byte[] expected = value == null ? null : valueCoder.encodeQuery(value);
        return encoded != null && expected != null && compareAndSet(encoded, expected, null);
    }

    @Override
    public void clear() {
        bytes.clear();
    }

    @Override
    public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
        requireNonNull(function, "function");
        byte[] encoded = keyCoder.encode(key);
        byte[] present = bytes.read(encoded);
        return present != null ? valueCoder.decode(present) : load(encoded, key, function);
    }

    @Override
    public @Nullable V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
        requireNonNull(function, "function");
        return update(keyCoder.encode(key), old -> old == null ? null : function.apply(key, old));
    }

    @Override
    public @Nullable V compute(K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
        requireNonNull(function, "function");
        return update(keyCoder.encode(key), old -> function.apply(key, old));
    }

    @Override
    public @Nullable V merge(K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
        requireNonNull(value, "value");
        requireNonNull(function, "function");
        return update(keyCoder.encode(key), old -> old == null ? value : function.apply(old, value));
    }

    @Override
    public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
        requireNonNull(function, "function");
        for (Cursor cursor = Cursor.overKeys(bytes); cursor.hasNext(); ) {
            byte[] encoded = cursor.next().key;
            K key = keyCoder.decode(encoded.clone());
            update(encoded, old -> old == null ? null : requireNonNull(function.apply(key, old), "value"));
        }
    }

    @Override
    public Set<K> keySet() {
        return new MapKeys<>(this);
    }

    @Override
    public Collection<V> values() {
        return new MapValues<>(this);
    }

    @Override
    public Set<Entry<K, V>> entrySet() {
        return new MapEntries<>(this);
    }

    void upsert(byte[] key, byte[] value) {
        bytes.turns().refuseRecursion(key);
        bytes.upsert(key, value);
    }

    boolean delete(byte[] key) {
        bytes.turns().refuseRecursion(key);
        return bytes.delete(key);
    }

    boolean compareAndSet(byte[] key, byte[] expected, byte @Nullable [] next) {
        return Arrays.equals(exchange(key, Mode.IF_EXPECTED, expected, next), expected);
    }

    private byte @Nullable [] exchange(byte[] key, Mode mode, byte @Nullable [] expected, byte @Nullable [] next) {
        bytes.turns().refuseRecursion(key);
        return bytes.exchange(key, mode, expected, next);
    }

    /** Runs the loader at most once. A value that was put while it ran wins. */
    private @Nullable V load(byte[] encoded, K key, Function<? super K, ? extends @Nullable V> loader) {
        Turns.Turn turn = takeTurn(encoded);
        try {
            byte[] found = bytes.read(encoded);
            if (found != null) {
                return valueCoder.decode(found);
            }
            V loaded = loader.apply(key);
            if (loaded == null) {
                return null;
            }
            found = bytes.exchange(encoded, Mode.IF_EXPECTED, null, valueCoder.encode(loaded));
            return found == null ? loaded : valueCoder.decode(found);
        } finally {
            turn.end();
        }
    }

    private @Nullable V update(byte[] key, Function<@Nullable V, @Nullable V> function) {
        Update update = new Update(function);
        Turns.Turn turn = takeTurn(key);
        try {
            bytes.modify(key, update::apply);
            return update.result;
        } finally {
            turn.end();
        }
    }

    /**
     * A thread inside a callback or a transaction must not wait, since the turn's holder may be waiting for it. The read
     * makes the engine refuse such a thread first.
     */
    private Turns.Turn takeTurn(byte[] key) {
        return bytes.turns().take(key, () -> bytes.contains(key));
    }

    /** A function on values as one on bytes. It keeps its last result, which saves decoding it again. */
    private final class Update {
        private final Function<@Nullable V, @Nullable V> function;
        private @Nullable V result;

        Update(Function<@Nullable V, @Nullable V> function) {
            this.function = function;
        }

        byte @Nullable [] apply(byte @Nullable [] old) {
            result = function.apply(valueCoder.decodeOrNull(old));
            return result == null ? null : valueCoder.encode(result);
        }
    }
}
