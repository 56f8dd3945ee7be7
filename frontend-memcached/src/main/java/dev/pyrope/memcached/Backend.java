package dev.pyrope.memcached;

import dev.pyrope.Session;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The engine that holds the items. Safe from any thread. The defaults suit one that keeps nothing over a restart. */
public interface Backend {
    /** A session on the items, and on nothing else: {@code flush_all} clears it. */
    Session openSession();

    /** The engine's figures. Never waits. */
    Figures figures();

    /** The size classes that have memory, by rising id. Never waits. */
    default List<SlabClass> slabClasses() {
        return List.of();
    }

    /** The id of the size class for a record with a key and a value of these lengths, an ETag and perhaps an expiry. */
    default int slabClassOf(int keyLength, int valueLength) {
        return 1;
    }

    /** What replies must wait for if they are to show no write that could be lost, or null to send them now. */
    default @Nullable CompletableFuture<?> pendingSync() {
        return null;
    }

    /** What {@link #saveState} was last given, be it before a restart. */
    default byte @Nullable [] loadState() {
        return null;
    }

    /**
     * Keeps a few bytes apart from the items, however full the engine is. Once it returns they survive any crash, and a
     * crash that keeps them keeps every earlier change to the items too. May wait. For one thread at a time.
     */
    default void saveState(byte[] state) {}

    /**
     * An engine's figures. Counts of events run from its start.
     *
     * @param bytes what the items take
     * @param limit the memory budget in bytes
     * @param reclaimed items whose space was taken back because they had expired
     */
    record Figures(long items, long bytes, long limit, long evictions, long reclaimed, long indexBytes) {}

    /**
     * One size class.
     *
     * @param id from 1
     * @param items the chunks in use
     */
    record SlabClass(
            int id, int chunkSize, int chunksPerPage, long pages, long items, long evictions, long reclaimed) {}
}
