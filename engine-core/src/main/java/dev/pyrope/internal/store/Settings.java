package dev.pyrope.internal.store;

import dev.pyrope.Durability;
import dev.pyrope.EvictionListener;
import dev.pyrope.EvictionPolicy;
import dev.pyrope.ObjectType;
import dev.pyrope.device.Device;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A store's settings, complete and checked. Sizes are in bytes. */
record Settings(
        long memory,
        int pageSize,
        long indexSize,
        long indexMaxSize,
        int indexResizeThreshold,
        Duration indexResizeInterval,
        InstantSource clock,
        Map<String, ObjectType<?>> types,
        Storage storage,
        Limit limit) {

    /** At most one of the directory and the device is given. */
    record Storage(
            @Nullable Path directory,
            @Nullable Device device,
            Durability durability,
            Duration checkpointInterval,
            boolean defersWrites,
            boolean compresses) {

        boolean hasDevice() {
            return directory != null || device != null;
        }

        /** A store that has no device gets one that it never writes to. */
        Device openDevice() throws IOException {
            return device != null ? device : directory != null ? Device.files(directory) : Device.inMemory();
        }
    }

    /** The cap on the data, or 0, and what is done to keep it. */
    record Limit(
            long bytes, EvictionPolicy policy, @Nullable EvictionListener listener) {}

    private static final long LARGEST_WINDOW = 4 << 20;

    /** The whole pages that compaction or spilling frees at a time: enough to be worth the two drains that each window costs. */
    long compactionWindow() {
        return Math.max(pageSize, Math.min(Long.highestOneBit(memory / 64), LARGEST_WINDOW));
    }

    /** What only compaction and deletion may use. */
    long reserve() {
        return compactionWindow() + pageSize;
    }

    /** What only a transaction under way may use. Its smallest write may have to open a page. */
    long margin() {
        return memory / 32 + pageSize;
    }
}
