package dev.pyrope.memcached;

import static dev.pyrope.memcached.TestServer.START_MILLIS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.Durability;
import dev.pyrope.EvictionPolicy;
import dev.pyrope.StorageException;
import dev.pyrope.Store;
import dev.pyrope.memcached.Settings.Dialects;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The limit of the cas tokens and the pending flush, in a store that is full, evicts, fails or crashes. */
@Timeout(120)
class LedgerTest {
    private static final Settings NO_CAS = new Settings(1 << 20, Dialects.AUTO, List.of(), true, false, true, Map.of());
    private static final String REFUSED = "SERVER_ERROR A flush is due and has failed";

    private HeldDevice device = new HeldDevice();
    private Settings settings = Settings.DEFAULTS;
    private long dataLimit;
    private TestServer server;
    private Wire client;

    @TempDir
    Path directory;

    @BeforeEach
    void start() throws IOException {
        start(START_MILLIS);
    }

    @AfterEach
    void stop() throws IOException {
        try {
            server.close();
        } catch (StorageException failure) {
            assertThat(device.fails).as("a failure was called for").isTrue();
        }
    }

    @Test
    void aStoreOverItsLimitStartsAndTakesADelayedFlush() throws IOException {
        client.ask("ms k 1", "v");
        server.store.sync();
        dataLimit = 1;

        crashAndStart(START_MILLIS);
        assertThat(client.ask("ms other 1", "v", "flush_all 10", "mg k u"))
                .containsExactly("SERVER_ERROR out of memory storing object", "OK", "HD");

        crashAndStart(START_MILLIS + 10_000);
        assertThat(client.ask("mg k u")).containsExactly("EN");
    }

    @Test
    void evictingEveryKeyLosesNeitherTheLimitNorThePendingFlush() throws Exception {
        client.ask("flush_all 100", "ms k 1", "v");
        server.store.setDataLimit(1, EvictionPolicy.LRU);
        while (server.store.stats().keys() > 0) {
            Thread.sleep(1);
        }
        server.store.setDataLimit(0, EvictionPolicy.NONE);
        client.ask("ms k 1", "v");
        long token = client.token("k");
        server.store.sync();

        crashAndStart(START_MILLIS - 1000);

        client.ask("ms other 1", "v");
        assertThat(client.token("other")).isGreaterThan(token);
        server.clock.addAndGet(101_000);
        assertThat(client.ask("mg k", "mg other")).containsExactly("EN", "EN");
    }

    @Test
    void aFlushIsStruckOutOnlyOnceItsDeletionIsDurable() throws IOException {
        client.ask("ms k 1", "v", "flush_all 10");
        server.store.sync();
        server.clock.addAndGet(10_000);
        assertThat(client.ask("mg k")).containsExactly("EN");

        crashAndStart(START_MILLIS + 10_000);

        assertThat(client.ask("mg k")).containsExactly("EN");
    }

    @Test
    void itemsWithoutTokensGoOnceTokensAreOnAgain() throws IOException {
        settings = NO_CAS;
        crashAndStart(START_MILLIS);
        client.ask("ms k 1", "v");
        server.store.sync();
        crashAndStart(START_MILLIS);
        assertThat(client.ask("mg k c u")).containsExactly("HD c0");

        settings = Settings.DEFAULTS;
        crashAndStart(START_MILLIS);
        assertThat(client.ask("mg k", "ms new 1", "v")).containsExactly("EN", "HD");

        server.store.sync();
        crashAndStart(START_MILLIS);
        assertThat(client.ask("mg k", "mg new")).containsExactly("EN", "HD");
    }

    @Test
    void aFlushThatAFailedDeviceRefusesHidesTheItemsAndClosesNobody() throws IOException {
        client.ask("flush_all 10", "ms k 1", "v");
        device.fails = true;
        assertThatThrownBy(server.store::sync).isInstanceOf(StorageException.class);
        server.clock.addAndGet(10_000);

        assertThat(client.ask("get k", "me k", "set k 0 0 2", "mn", "flush_all 99", "get" + " k".repeat(1000)))
                .hasSize(5)
                .allMatch(line -> line.startsWith(REFUSED) && line.contains("the disk has failed"));
        assertThat(client.ask("lru_crawler metadump all"))
                .singleElement()
                .asString()
                .startsWith(REFUSED);
        assertThat(client.stats("")).containsKey("pid");
        Wire binary = server.connect();
        assertThat(binary.call(Binary.of(Binary.GET, "k")).status()).isEqualTo(0x84);
        assertThat(binary.call(Binary.of(Binary.VERSION)).data()).isEqualTo("1.6.18");
    }

    @Test
    void aFlushThatFailedIsTriedAgainAndARequestInPiecesWaitsMeanwhile() throws Exception {
        client.ask("ms k 1", "v", "flush_all 10");
        Path obstacle = Files.createDirectories(directory.resolve("memcached-state.new/obstacle"));
        server.clock.addAndGet(10_000);

        Feeder feeder = new Feeder(server.protocol.openLoop(), Integer.MAX_VALUE);
        assertThat(feeder.feed("ms k 2\r\nv").received()).isEmpty();
        assertThat(feeder.feed("v\r\n").received()).startsWith(REFUSED).hasLineCount(1);

        Files.delete(obstacle);
        assertThat(feeder.feed("mg k\r\nms k 0\r\n\r\n").received()).endsWith("\r\nEN\r\nHD\r\n");
    }

    /** The store writes only when it is synced, so a crash loses all that was not. */
    private void start(long now) throws IOException {
        Store.Builder builder = Store.builder()
                .memory(16 << 20)
                .device(device)
                .durability(Durability.NONE)
                .dataLimit(dataLimit);
        server = new TestServer(builder, store -> new StoreBackend(store, directory), settings, 1, now);
        client = server.connect();
    }

    private void crashAndStart(long now) throws IOException {
        HeldDevice remains = device.copy();
        server.close();
        device = remains;
        start(now);
    }
}
