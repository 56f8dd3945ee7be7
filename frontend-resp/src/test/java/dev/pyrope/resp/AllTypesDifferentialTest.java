package dev.pyrope.resp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.Slice;
import dev.pyrope.StorageException;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random commands on every type go to Redis, and to a Pyrope whose data spills, is saved and is recovered meanwhile.
 * {@code -Drounds} makes it longer.
 */
class AllTypesDifferentialTest {
    private static final int MEMORY = 16 << 20;

    private final Random random = Seeds.random("allTypes");
    private final RandomCommands commands = new RandomCommands(random);
    private final SlowDevice device = new SlowDevice();

    @AutoClose
    private RealRedis redis;

    @AutoClose
    private TestServer server;

    @AutoClose
    private Rounds rounds;

    private long deviceReads;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        redis = new RealRedis(directory);
        open();
    }

    @Test
    @Timeout(value = 12, unit = TimeUnit.HOURS) // for long runs; a reply that doesn't come fails by itself
    void repliesAndContentsAreRedisThroughSpillsAndRestarts() throws Exception {
        for (int round = 1; round <= Integer.getInteger("rounds", 200); round++) {
            rounds.play();
            if (round % 20 == 0) {
                upheaval(round / 20);
            }
        }
        rounds.audit.everything();

        assertThat(deviceReads + server.store.stats().deviceReads())
                .as("records that came back from the device")
                .isGreaterThan(10);
    }

    /** Each kind comes in turn, so that a short run has them all. Half leave what is cold to the next commands. */
    private void upheaval(int number) throws IOException {
        switch (number % 5) {
            case 1, 4 -> spill();
            case 2 -> server.store.checkpoint();
            case 3 -> crash();
            default -> restart();
        }
        if (random.nextBoolean()) {
            rounds.audit.everything();
        }
    }

    /** The ballast stays until the next time, or compaction would soon bring the data back. */
    private void spill() {
        Slice ballast = Slice.of(new byte[4000]);
        try (StoreSession session = server.store.keyspace("ballast").openSession()) {
            session.clear();
            for (int count = 0; count < MEMORY / ballast.length() * 5 / 4; count++) {
                session.upsert(Slice.of("" + count), ballast);
            }
        }
    }

    /** The checkpoint on closing fails, so all since the last one comes from the operation log. */
    private void crash() throws IOException {
        rounds.pair.ask("SET", "unsaved", "" + random.nextInt());
        server.store.sync();
        device.failsSyncs = true;
        assertThatThrownBy(this::close).isInstanceOf(StorageException.class);
        device.failsSyncs = false;
        open();
        assertThat(server.store.stats().unsavedChanges())
                .as("changes that were replayed")
                .isPositive();
    }

    private void restart() throws IOException {
        close();
        open();
    }

    private void open() throws IOException {
        server = new TestServer(Store.builder().memory(MEMORY).device(device), 2, Map.of("appendonly", "yes"));
        rounds = new Rounds(random, commands, server, redis);
    }

    private void close() throws IOException {
        deviceReads += server.store.stats().deviceReads();
        rounds.close();
        server.close();
    }
}
