package dev.pyrope.memcached;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.pyrope.Durability;
import dev.pyrope.Keyspace;
import dev.pyrope.Session;
import dev.pyrope.Store;
import dev.pyrope.StoreStats;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Items in a {@link Store}, in a keyspace of their own, so that no other front end's values are taken for items. */
public final class StoreBackend implements Backend {
    private static final byte[] STATE_KEY = "state".getBytes(US_ASCII);

    private final Store store;
    private final Keyspace items;
    private final Keyspace state;

    public StoreBackend(Store store) {
        this.store = store;
        items = store.keyspace("memcached");
        state = store.keyspace("memcached-state");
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
        return state.read(STATE_KEY);
    }

    @Override
    public void saveState(byte[] bytes, boolean sync) {
        state.upsert(STATE_KEY, bytes);
        if (sync) {
            store.sync();
        }
    }
}
