package dev.pyrope.memcached;

import dev.pyrope.Durability;
import dev.pyrope.Keyspace;
import dev.pyrope.Session;
import dev.pyrope.Store;
import dev.pyrope.StoreStats;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Items in a {@link Store}, in a keyspace of their own, so that no other front end's values are taken for items. */
public final class StoreBackend implements Backend {
    private final Store store;
    private final Keyspace items;
    private final @Nullable StateFile state;

    /** For a store that keeps nothing over a restart. */
    public StoreBackend(Store store) {
        this(store, null);
    }

    /** With the store's directory, in which the state gets a file. */
    public StoreBackend(Store store, @Nullable Path directory) {
        this.store = store;
        items = store.keyspace("memcached");
        state = directory == null ? null : new StateFile(directory);
    }

    /** Whether the store has keys that are no items. Nothing may be writing to it. */
    public boolean holdsOtherKeys() {
        // Expired items go in the background, so the two counts compare only if none went between them.
        while (true) {
            long count = items.size();
            long keys = store.stats().keys();
            if (items.size() == count) {
                return keys > count;
            }
        }
    }

    @Override
    public Session openSession() {
        return items.openSession();
    }

    @Override
    public Figures figures() {
        StoreStats stats = store.stats();
        return new Figures(
                items.size(),
                stats.liveBytes(),
                stats.memoryLimit(),
                stats.evictedKeys(),
                stats.expiredKeys(),
                stats.indexBytes());
    }

    @Override
    public @Nullable CompletableFuture<?> pendingSync() {
        return store.durability() == Durability.ALWAYS_SYNC ? store.syncAsync() : null;
    }

    @Override
    public byte @Nullable [] loadState() {
        return state == null ? null : state.read();
    }

    @Override
    public void saveState(byte[] bytes) {
        if (state != null) {
            store.sync();
            state.write(bytes);
        }
    }
}
