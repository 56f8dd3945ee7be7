package dev.pyrope.server.memcached;

import static dev.pyrope.server.memcached.FlagTable.DATA_LIMIT;
import static dev.pyrope.server.memcached.FlagTable.DIR;
import static dev.pyrope.server.memcached.FlagTable.ENGINE;
import static dev.pyrope.server.memcached.FlagTable.GROWTH_FACTOR;
import static dev.pyrope.server.memcached.FlagTable.MEMORY;
import static dev.pyrope.server.memcached.FlagTable.NO_EVICTIONS;

import dev.pyrope.EvictionPolicy;
import dev.pyrope.Store;
import dev.pyrope.cache.Cache;
import dev.pyrope.memcached.Backend;
import dev.pyrope.memcached.StoreBackend;
import dev.pyrope.server.startup.Log;
import dev.pyrope.server.startup.StartFailure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * The open engine that holds the items.
 *
 * @param announcement logs what it found and promises, once the start has succeeded
 */
record Engine(Backend backend, Runnable closer, Consumer<Log> announcement) implements AutoCloseable {
    /** With items of 600 bytes or more, the index then still has room for every key. */
    private static final int DATA_PER_MEMORY = 16;

    static Engine open(CommandLine line, long memory) throws StartFailure {
        try {
            if (line.get(ENGINE).equals("cuckoo")) {
                return cuckoo(line, memory);
            }
            return line.has(DIR) ? logOnDisk(line, memory) : logInMemory(line, memory);
        } catch (IllegalArgumentException invalid) {
            throw new StartFailure(invalid);
        } catch (OutOfMemoryError refused) {
            throw MEMORY.failure("the system can't spare " + (memory >> 20) + " megabytes; ask for fewer");
        }
    }

    @Override
    public void close() {
        closer.run();
    }

    private static Engine cuckoo(CommandLine line, long memory) {
        Cache.Builder builder = Cache.builder().memory(memory).evicts(!line.has(NO_EVICTIONS));
        Cache cache = (line.has(GROWTH_FACTOR) ? builder.growthFactor(line.get(GROWTH_FACTOR)) : builder).open();
        return new Engine(new CacheBackend(cache), cache::close, log -> {});
    }

    private static Engine logInMemory(CommandLine line, long memory) {
        Store store = Store.builder().memory(memory).eviction(policy(line)).open();
        return new Engine(new StoreBackend(store), store::close, log -> {});
    }

    private static Engine logOnDisk(CommandLine line, long memory) throws StartFailure {
        Path directory = Path.of(line.get(DIR)).toAbsolutePath().normalize();
        if (Files.exists(directory) && !Files.isDirectory(directory)) {
            throw DIR.failure(directory + " is not a directory");
        }
        long limit = line.has(DATA_LIMIT) ? line.get(DATA_LIMIT) : DATA_PER_MEMORY * memory;
        Store store = Store.builder().directory(directory).memory(memory).open();
        try {
            StoreBackend backend = new StoreBackend(store, directory);
            long items = backend.figures().items();
            // Eviction takes keys of any keyspace, and those of Redis clients or a program are not a cache's to lose.
            boolean isShared = backend.holdsOtherKeys();
            store.setDataLimit(limit, isShared ? EvictionPolicy.NONE : policy(line));
            return new Engine(backend, store::close, log -> {
                log.notice("Found " + items + " items in " + directory + "; writes are logged, and synced each second; "
                        + (limit == 0 ? "there is no data limit" : "the data limit is " + (limit >> 20) + "mb"));
                if (isShared && !line.has(NO_EVICTIONS)) {
                    log.warning("The directory also holds keys that are not memcached's, so nothing is evicted");
                }
            });
        } catch (RuntimeException failure) {
            store.close();
            throw failure;
        }
    }

    private static EvictionPolicy policy(CommandLine line) {
        return line.has(NO_EVICTIONS) ? EvictionPolicy.NONE : EvictionPolicy.LRU;
    }
}
