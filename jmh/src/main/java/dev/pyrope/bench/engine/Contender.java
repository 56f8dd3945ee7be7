package dev.pyrope.bench.engine;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.pyrope.Codec;
import dev.pyrope.Store;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** What is measured. Each starts empty, with no hint of its final size. */
public enum Contender {
    SESSION("Pyrope Session"),
    MAP("Pyrope Store.map"),
    CONCURRENT_HASH_MAP("ConcurrentHashMap"),
    CAFFEINE("Caffeine");

    /** An open contender: the source of a client for each thread, and the way to release it. */
    record Instance(Supplier<Client> clients, Runnable close) {}

    final String label;

    Contender(String label) {
        this.label = label;
    }

    boolean isPeer() {
        return this == CONCURRENT_HASH_MAP || this == CAFFEINE;
    }

    Instance open(int keys) {
        return switch (this) {
            case SESSION -> {
                Store store = Store.inMemory();
                yield new Instance(() -> new SessionClient(store.openSession()), store::close);
            }
            case MAP -> {
                Store store = Store.inMemory();
                Map<byte[], byte[]> map = store.map("bench", Codec.bytes(), Codec.bytes());
                yield new Instance(() -> new MapClient(map::get, map::put), store::close);
            }
            case CONCURRENT_HASH_MAP -> {
                Map<HeapKey, byte[]> map = new ConcurrentHashMap<>();
                yield new Instance(() -> MapClient.onHeap(map::get, map::put), () -> {});
            }
            case CAFFEINE -> {
                // Bounded, as a cache is, but with room for every key.
                Cache<HeapKey, byte[]> cache =
                        Caffeine.newBuilder().maximumSize(keys).build();
                yield new Instance(() -> MapClient.onHeap(cache::getIfPresent, cache::put), () -> {});
            }
        };
    }
}
