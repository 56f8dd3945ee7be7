package dev.pyrope.bench.engine;

import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A contender that is used like a map. */
final class MapClient implements Client {
    private final Function<byte[], byte @Nullable []> get;
    private final BiConsumer<byte[], byte[]> put;

    MapClient(Function<byte[], byte @Nullable []> get, BiConsumer<byte[], byte[]> put) {
        this.get = get;
        this.put = put;
    }

    /** A map on the heap keeps the very objects that it is given, so a write has to give it copies. */
    static MapClient onHeap(Function<HeapKey, byte @Nullable []> get, BiConsumer<HeapKey, byte[]> put) {
        return new MapClient(
                key -> get.apply(new HeapKey(key)),
                (key, value) -> put.accept(new HeapKey(key.clone()), value.clone()));
    }

    @Override
    public boolean read(byte[] key, byte[] value) {
        byte[] stored = get.apply(key);
        if (stored == null) {
            return false;
        }
        System.arraycopy(stored, 0, value, 0, stored.length);
        return true;
    }

    @Override
    public void upsert(byte[] key, byte[] value) {
        put.accept(key, value);
    }
}
