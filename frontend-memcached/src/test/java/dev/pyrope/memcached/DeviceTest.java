package dev.pyrope.memcached;

import static dev.pyrope.memcached.TestServer.START_MILLIS;
import static dev.pyrope.memcached.Wire.set;
import static dev.pyrope.memcached.Wire.value;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.Durability;
import dev.pyrope.Keyspace;
import dev.pyrope.StorageException;
import dev.pyrope.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The log engine on a device: cold items, synced replies and restarts. */
@Timeout(120)
class DeviceTest {
    private static final long DAY_MILLIS = 24 * 3600 * 1000;

    private HeldDevice device = new HeldDevice();
    private TestServer server;
    private Wire client;

    @TempDir
    Path directory;

    @AfterEach
    void stop() throws IOException {
        device.letGo();
        try {
            server.close();
        } catch (StorageException failure) {
            assertThat(device.fails).as("a failure was called for").isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "get none k, VALUE k 0 1;7;END",
        "gat 100 k, VALUE k 0 1;7;END",
        "append k 0 0 1;0;incr k 1, STORED;71",
        "mg aw== b v;delete k, VA 1;7;DELETED"
    })
    void aConnectionThatWaitsForTheDeviceDelaysNoOther(String requests, String answers) throws Exception {
        start(Durability.NONE, START_MILLIS);
        client.ask("set k 0 0 1", "7");
        pushOutOfMemory();
        Wire other = server.connect();
        other.ask("set hot 0 0 1", "0");
        device.hold();

        client.write(requests.replace(";", "\r\n") + "\r\nmn\r\n");
        device.awaitHeldCaller();
        for (int round = 1; round <= 50; round++) {
            assertThat(other.ask("incr hot 1")).containsExactly("" + round);
        }

        device.letGo();
        assertThat(client.readUntil("MN")).isEqualTo(List.of(answers.split(";")));
    }

    @Test
    void aMultigetOfMoreThanMemoryHoldsComesWholeAndInOrder() throws IOException {
        start(Durability.NONE, START_MILLIS);
        StringBuilder keys = new StringBuilder("get");
        for (int key = 0; key < 400; key++) {
            client.write(set("k" + key, data(key)));
            assertThat(client.readLine()).isEqualTo("STORED");
            keys.append(" k").append(key);
        }

        client.write(keys + "\r\n");

        for (int key = 0; key < 400; key++) {
            String expected = value("k" + key, data(key));
            assertThat(client.read(expected.length()).equals(expected))
                    .as("item %d", key)
                    .isTrue();
        }
        assertThat(client.ask("version")).containsExactly("END", "VERSION 1.6.18");
        assertThat(server.store.stats().deviceReads()).isPositive();
        assertThat(client.stats("")).containsEntry("get_hits", "400");
    }

    @Test
    void anItemThatCannotBeReadFailsAlone() throws IOException {
        start(Durability.NONE, START_MILLIS);
        client.ask("set cold 0 0 1", "v");
        pushOutOfMemory();
        client.ask("set hot 0 0 1", "v");
        device.fails = true;

        assertThat(client.ask("get hot cold hot", "mg cold v", "mg hot u"))
                .map(line -> line.replaceAll("(SERVER_ERROR) .+", "$1"))
                .containsExactly("VALUE hot 0 1", "v", "SERVER_ERROR", "SERVER_ERROR", "HD");
    }

    @Test
    void noReplyShowsOrFollowsAWriteBeforeItIsSynced() throws Exception {
        start(Durability.ALWAYS_SYNC, START_MILLIS);
        Wire reader = server.connect();
        Wire idler = server.connect();
        device.hold();

        client.write("ms k 1 q\r\nv\r\n");
        while (!idler.stats("").get("cmd_set").equals("1")) {
            Thread.onSpinWait();
        }
        client.write("mn\r\n");
        reader.write("mg k s\r\n");
        device.awaitHeldCaller();
        for (int round = 0; round < 50; round++) {
            idler.ask("version");
        }
        assertThat(client.hasReply()).isFalse();
        assertThat(reader.hasReply()).isFalse();

        device.letGo();
        assertThat(client.readLine()).isEqualTo("MN");
        assertThat(reader.readLine()).isEqualTo("HD s1");
    }

    @Test
    void aWriteWhoseSyncFailsIsNotAcknowledged() throws IOException {
        start(Durability.ALWAYS_SYNC, START_MILLIS);
        device.fails = true;
        client.write(set("k", "v"));
        assertThat(client.readToEnd()).startsWith("SERVER_ERROR ").contains("the disk has failed");
    }

    @Test
    void itemsComeBackAfterACrashAndTokensDoNotEvenIfTheClockIsSetBack() throws IOException {
        start(Durability.ALWAYS_SYNC, START_MILLIS);
        client.ask("set kept 9 100 1", "v", "md kept I", "set gone 0 0 1", "v");
        long kept = client.token("kept");
        long gone = client.token("gone");
        client.ask("delete gone");

        crashAndStart(START_MILLIS - DAY_MILLIS);

        assertThat(client.ask("mg kept c f t v")).containsExactly("VA 1 c" + kept + " f9 t86500 X W", "v");
        client.ask("set gone 0 0 1", "w");
        assertThat(client.token("gone")).isGreaterThan(gone);
    }

    @Test
    void aPendingFlushOutlivesACrashAndTakesPlaceOnce() throws IOException {
        start(Durability.ALWAYS_SYNC, START_MILLIS);
        client.ask("ms early 0", "", "flush_all 100");

        crashAndStart(START_MILLIS + 99_000);
        assertThat(client.ask("mg early u")).containsExactly("HD");

        crashAndStart(START_MILLIS + DAY_MILLIS);
        assertThat(client.ask("ms late 0", "", "mg early")).containsExactly("HD", "EN");

        crashAndStart(START_MILLIS + DAY_MILLIS);
        assertThat(client.ask("mg late")).containsExactly("HD");
    }

    @Test
    void aGetWritesNothingAndAMetaGetOnlyTheFirstTime() throws IOException {
        start(Durability.BACKGROUND_SYNC, START_MILLIS);
        client.ask("set k 0 0 1", "v");
        long changes = server.store.stats().unsavedChanges();
        server.clock.addAndGet(100_000);

        client.ask("get k", "gets k", "mg k u", "me k");
        assertThat(server.store.stats().unsavedChanges()).isEqualTo(changes);
        client.ask("mg k v");
        server.clock.addAndGet(100_000);
        client.ask("mg k v h");
        assertThat(server.store.stats().unsavedChanges()).isEqualTo(changes + 1);
    }

    @Test
    void theStoredFormatIsAsDocumentedAndANewerOneIsRefused() throws IOException {
        start(Durability.NONE, 0x030201 * 1000L);
        client.ask("set a 0 0 2", "hi", "ms Yg== 1 b F258", "x", "md b I", "mg b");
        Keyspace items = server.store.keyspace("memcached");

        assertThat(items.read(new byte[] {'a'})).containsExactly(0, 1, 2, 3, 'h', 'i');
        assertThat(items.read(new byte[] {'b'})).containsExactly(0b11111, 1, 2, 3, 2, 1, 0, 0, 'x');

        StateFile state = new StateFile(directory);
        byte[] newer = state.read();
        assertThat(newer).hasSize(21).startsWith(1, 0, 0, 0);
        newer[0] = 2;
        state.write(newer);
        Backend backend = new StoreBackend(server.store, directory);
        assertThatThrownBy(() -> new MemcachedProtocol(backend, Settings.DEFAULTS, server))
                .hasMessageContaining("newer version");
        assertThat(state.read()).isEqualTo(newer);
    }

    @Test
    void aFullStoreRefusesAnItemAndDropsTheOneThatItWasToReplace() throws IOException {
        server = new TestServer(Store.builder().memory(16 << 20), START_MILLIS);
        client = server.connect();
        String data = "v".repeat(900_000);
        client.ask("set k 0 0 1", "v");
        int stored = 0;
        while (client.ask("add " + stored + " 0 0 900000", data).equals(List.of("STORED"))) {
            stored++;
        }

        assertThat(client.ask("set k 0 0 900000", data, "mg k", "mg 0 s"))
                .containsExactly("SERVER_ERROR out of memory storing object", "EN", "HD s900000");
        assertThat(server.connect().call(Binary.store(Binary.SET, "k", data)).status())
                .isEqualTo(0x82);
        assertThat(client.stats("")).containsEntry("store_no_memory", "3");
        assertThat(client.ask("flush_all", "set k 0 0 900000", data)).containsExactly("OK", "STORED");
    }

    private void start(Durability durability, long now) throws IOException {
        Store.Builder builder = Store.builder().memory(16 << 20).device(device).durability(durability);
        server = new TestServer(builder, store -> new StoreBackend(store, directory), Settings.DEFAULTS, 1, now);
        client = server.connect();
    }

    private void crashAndStart(long now) throws IOException {
        HeldDevice remains = device.copy();
        server.close();
        device = remains;
        start(Durability.ALWAYS_SYNC, now);
    }

    private void pushOutOfMemory() {
        Keyspace filler = server.store.keyspace("filler");
        byte[] bytes = new byte[4000];
        for (int key = 0; key < 6000; key++) {
            filler.upsert(Integer.toString(key).getBytes(US_ASCII), bytes);
        }
        server.store.checkpoint();
    }

    private static String data(int key) {
        return (key + ",").repeat(key % 20 == 0 ? 250_000 : 5000);
    }
}
