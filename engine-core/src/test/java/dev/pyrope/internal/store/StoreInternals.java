package dev.pyrope.internal.store;

import dev.pyrope.Store;
import dev.pyrope.internal.epoch.Progress;
import java.util.SplittableRandom;

/** What tests in other packages need of a store beyond its API. */
public final class StoreInternals {
    private StoreInternals() {}

    /** A builder with the smallest pages and index, and a budget that may be below the least that users can ask for. */
    public static Store.Builder smallBuilder(long memory) {
        return new StoreBuilder().uncheckedMemory(memory).pageSize(4096).indexSize(64);
    }

    /** Opens a store that starts no thread, so that the same calls always have the same effects. */
    public static Store openWithoutThreads(Store.Builder builder, long seed) {
        return new LogStore(((StoreBuilder) builder).settings(), new SplittableRandom(seed));
    }

    /** One step of index growth, expiry and compaction in memory. */
    public static Progress stepMemory(Store store) {
        return ((LogStore) store).parts.maintenance.doWork(true);
    }

    /** One step of the background work that uses the device. */
    public static Progress stepStorage(Store store) {
        return ((LogStore) store).parts.stepStorage();
    }

    /** Leaves every record on the device alone. */
    public static void makeCold(Store store) {
        ((LogStore) store).parts.spiller.spillAll();
    }

    /** The bytes of the budget in use, in a closed store too. */
    public static long memoryHeld(Store store) {
        return ((LogStore) store).parts.engine.budget().used();
    }
}
