package dev.pyrope.simulation;

import static dev.pyrope.testing.Data.KIB;
import static dev.pyrope.testing.Data.anyOf;

import dev.pyrope.Durability;
import dev.pyrope.Store;
import dev.pyrope.internal.store.StoreInternals;
import dev.pyrope.testing.Tape;
import java.time.Duration;
import java.util.SplittableRandom;

/** The settings that may differ from one opening to the next. */
record Setup(int memory, int pageSize, int indexSize, int indexMaxSize, boolean compression, Durability durability) {
    static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(5);

    /** Now and then the index is too small for the keys, though not so small that its chains take all the time. */
    static Setup any(Keys keys, SplittableRandom random) {
        int memory = (random.nextInt(4) == 0 ? random.nextInt(256, 1024) : 256) * KIB;
        int indexMaxSize = random.nextInt(5) == 0 ? Math.max(256, keys.count() * random.nextInt(4, 16)) : memory / 2;
        return new Setup(
                memory,
                (random.nextInt(4) == 0 ? 8 : 4) * KIB,
                Math.min(64 << random.nextInt(10), Integer.highestOneBit(indexMaxSize / 2)),
                indexMaxSize,
                random.nextInt(5) == 0,
                anyOf(random, Durability.values()));
    }

    Store.Builder builder() {
        return StoreInternals.smallBuilder(memory)
                .objectType(Tape.TYPE)
                .pageSize(pageSize)
                .indexSize(indexSize)
                .indexMaxSize(indexMaxSize)
                .compression(compression)
                .durability(durability)
                .checkpointInterval(CHECKPOINT_INTERVAL);
    }
}
