package dev.pyrope.internal.store;

import dev.pyrope.Durability;
import dev.pyrope.EvictionListener;
import dev.pyrope.EvictionPolicy;
import dev.pyrope.ObjectType;
import dev.pyrope.Store;
import dev.pyrope.device.Device;
import dev.pyrope.internal.index.HashIndex;
import dev.pyrope.internal.type.Types;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Collects settings, derives those left out, and checks them. {@link Store.Builder} states the rules. */
public final class StoreBuilder implements Store.Builder {
    private static final long UNSET = 0;
    private static final long KIB = 1 << 10;
    private static final long MIB = 1 << 20;
    private static final long LEAST_MEMORY = 16_000_000;
    private static final long MOST_MEMORY = 1L << 46;
    private static final long SMALLEST_INDEX = 64;

    /** The table of pages has an element for each that the budget could hold. */
    private static final long MOST_PAGES = 1 << 24;

    private final List<ObjectType<?>> types = new ArrayList<>();
    private long memory = UNSET;
    private long pageSize = UNSET;
    private long indexSize = UNSET;
    private long indexMaxSize = UNSET;
    private int indexResizeThreshold = 25;
    private Duration indexResizeInterval = Duration.ZERO;
    private InstantSource clock = InstantSource.system();
    private @Nullable Path directory;
    private @Nullable Device device;
    private @Nullable Durability durability;
    private Duration checkpointInterval = Duration.ofMinutes(1);
    private boolean defersWrites;
    private boolean compresses;
    private long dataLimit;
    private EvictionPolicy policy = EvictionPolicy.NONE;
    private @Nullable EvictionListener listener;

    @Override
    public StoreBuilder directory(Path directory) {
        this.directory = Objects.requireNonNull(directory, "directory");
        return this;
    }

    @Override
    public StoreBuilder device(Device device) {
        this.device = Objects.requireNonNull(device, "device");
        return this;
    }

    @Override
    public StoreBuilder durability(Durability durability) {
        this.durability = Objects.requireNonNull(durability, "durability");
        return this;
    }

    @Override
    public StoreBuilder checkpointInterval(Duration interval) {
        require(!interval.isNegative(), "checkpointInterval", "zero or more", interval);
        checkpointInterval = interval;
        return this;
    }

    @Override
    public StoreBuilder deferWrites(boolean defer) {
        defersWrites = defer;
        return this;
    }

    @Override
    public StoreBuilder compression(boolean compress) {
        compresses = compress;
        return this;
    }

    @Override
    public StoreBuilder dataLimit(long bytes) {
        dataLimit = checkDataLimit(bytes);
        return this;
    }

    @Override
    public StoreBuilder eviction(EvictionPolicy policy) {
        this.policy = Objects.requireNonNull(policy, "policy");
        return this;
    }

    @Override
    public StoreBuilder evictionListener(EvictionListener listener) {
        this.listener = Objects.requireNonNull(listener, "listener");
        return this;
    }

    @Override
    public StoreBuilder objectType(ObjectType<?> type) {
        types.add(Objects.requireNonNull(type, "type"));
        return this;
    }

    @Override
    public StoreBuilder memory(long bytes) {
        require(bytes >= LEAST_MEMORY && bytes <= MOST_MEMORY, "memory", "from 16 MB to 64 TiB", bytes);
        memory = bytes;
        return this;
    }

    @Override
    public StoreBuilder pageSize(long bytes) {
        require(isPowerOfTwo(bytes, 4 * KIB, 64 * MIB), "pageSize", "a power of two from 4 KiB to 64 MiB", bytes);
        pageSize = bytes;
        return this;
    }

    @Override
    public StoreBuilder indexSize(long bytes) {
        boolean isValid = isPowerOfTwo(bytes, SMALLEST_INDEX, HashIndex.LARGEST_TABLE);
        require(isValid, "indexSize", "a power of two from 64 bytes to 256 GiB", bytes);
        indexSize = bytes;
        return this;
    }

    @Override
    public StoreBuilder indexMaxSize(long bytes) {
        require(bytes >= SMALLEST_INDEX, "indexMaxSize", "at least 64 bytes", bytes);
        indexMaxSize = bytes;
        return this;
    }

    @Override
    public StoreBuilder indexResizeThreshold(int percent) {
        require(percent >= 1 && percent <= 100, "indexResizeThreshold", "from 1 to 100 percent", percent);
        indexResizeThreshold = percent;
        return this;
    }

    @Override
    public StoreBuilder indexResizeInterval(Duration interval) {
        require(!interval.isNegative(), "indexResizeInterval", "zero or more", interval);
        indexResizeInterval = interval;
        return this;
    }

    @Override
    public StoreBuilder clock(InstantSource clock) {
        this.clock = Objects.requireNonNull(clock, "clock");
        return this;
    }

    @Override
    public Store open() {
        LogStore store = new LogStore(settings(), new SecureRandom());
        store.startThreads();
        return store;
    }

    /** A budget that may be below the least, at which a simulation soon spills. */
    StoreBuilder uncheckedMemory(long bytes) {
        memory = bytes;
        return this;
    }

    static long checkDataLimit(long bytes) {
        require(bytes >= 0, "dataLimit", "zero or more", bytes);
        return bytes;
    }

    Settings settings() {
        long budget = memory != UNSET ? memory : Math.max(LEAST_MEMORY, physicalMemory() / 4);
        String ofBudget = " of the memory budget of " + budget;

        long page = pageSize != UNSET ? pageSize : Long.highestOneBit(Math.min(budget / 256, 4 * MIB));
        require(page <= budget / 16, "pageSize", "at most 1/16" + ofBudget, page);
        require(page >= budget / MOST_PAGES, "pageSize", "at least 1/" + MOST_PAGES + ofBudget, page);

        long maxIndex = indexMaxSize != UNSET ? indexMaxSize : budget / 2;
        require(maxIndex <= budget / 2, "indexMaxSize", "at most half" + ofBudget, maxIndex);

        long index = indexSize != UNSET ? indexSize : Math.min(64 * KIB, smallerIndex(maxIndex));
        String cap = indexMaxSize != UNSET ? "indexMaxSize, which is " + maxIndex : "half" + ofBudget;
        require(index <= maxIndex, "indexSize", "at most " + cap, index);

        return new Settings(
                budget,
                (int) page,
                index,
                maxIndex,
                indexResizeThreshold,
                indexResizeInterval,
                clock,
                Types.collect(types),
                storage(),
                new Settings.Limit(dataLimit, policy, listener));
    }

    private Settings.Storage storage() {
        require(
                directory == null || device == null,
                "directory",
                "left out if a device is given",
                String.valueOf(directory));
        boolean hasDevice = directory != null || device != null;
        Durability mode = durability != null ? durability : hasDevice ? Durability.BACKGROUND_SYNC : Durability.NONE;
        require(hasDevice || mode == Durability.NONE, "durability", "NONE without a directory or a device", mode);
        return new Settings.Storage(directory, device, mode, checkpointInterval, defersWrites, compresses);
    }

    /** The largest table that leaves as much again for its overflow buckets. */
    private static long smallerIndex(long maxSize) {
        return Math.max(SMALLEST_INDEX, Long.highestOneBit(maxSize / 2));
    }

    /** The container's limit, where there is one. */
    private static long physicalMemory() {
        return ManagementFactory.getOperatingSystemMXBean() instanceof com.sun.management.OperatingSystemMXBean system
                ? system.getTotalMemorySize()
                : Runtime.getRuntime().maxMemory();
    }

    private static boolean isPowerOfTwo(long value, long least, long most) {
        return Long.bitCount(value) == 1 && value >= least && value <= most;
    }

    private static void require(boolean holds, String setting, String rule, Object value) {
        if (!holds) {
            throw new IllegalArgumentException(setting + " must be " + rule + ", but is " + value);
        }
    }
}
