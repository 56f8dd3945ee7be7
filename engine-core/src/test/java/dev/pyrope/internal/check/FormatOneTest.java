package dev.pyrope.internal.check;

import static dev.pyrope.internal.check.FormatOneWriter.NOW;
import static dev.pyrope.internal.check.FormatOneWriter.filled;
import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.noise;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Keyspace;
import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.Value;
import dev.pyrope.device.Device;
import dev.pyrope.internal.checkpoint.Catalog;
import dev.pyrope.internal.checkpoint.Checkpoint;
import dev.pyrope.testing.Data;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every release must open the directory that {@link FormatOneWriter} wrote, and find exactly this in it. */
class FormatOneTest {
    private Path directory;

    @BeforeEach
    void copyFixture(@TempDir Path scratch) throws URISyntaxException {
        Path fixture = Path.of(getClass().getResource("/format-1").toURI());
        directory = Directories.copy(fixture, scratch.resolve("data"));
    }

    @Test
    void itHasEveryPartOfTheFormat() throws IOException {
        try (Device device = Device.files(directory)) {
            Checkpoint checkpoint = Catalog.newest(device);
            assertThat(checkpoint.log().frames())
                    .anyMatch(frame -> frame.extent().isCompressed() && frame.blobBytes() > 0)
                    .anyMatch(frame -> !frame.extent().isCompressed() && frame.blobBytes() > 0);
            assertThat(checkpoint.index().version()).isLessThan(checkpoint.version());
            assertThat(checkpoint.keyspaces().retired()).isNotEmpty();
            assertThat(checkpoint.lateEffects()).isNotEmpty();
        }
        assertThat(Directories.files(directory, "operations-")).isNotEmpty();
        assertThat(check(false)).isEqualTo(Check.SOUND);
    }

    @Test
    void itOpensWithMostRecordsOnTheDeviceAndAgainAfterThat() {
        verify(builder -> builder.memory(16 * MIB).pageSize(4096));
        verify(builder -> builder.memory(16 * MIB).pageSize(4096));
    }

    @Test
    void itOpensWithAllRecordsInMemory() {
        verify(builder -> builder.memory(64 * MIB).pageSize(4096));
    }

    @Test
    void itOpensWithOtherPagesAndASmallerIndex() {
        verify(builder -> builder.memory(32 * MIB));
        verify(builder -> builder.memory(32 * MIB).indexMaxSize(32 << 10));
    }

    @Test
    void itIsRepairedWithoutLossWhenItsIndexIsGone() throws IOException {
        Files.delete(Directories.files(directory, "index-").get(0));
        assertThat(check(true)).isEqualTo(Check.SOUND);
        verify(builder -> builder.memory(16 * MIB));
    }

    private void verify(UnaryOperator<Store.Builder> settings) {
        InstantSource nextDay = InstantSource.fixed(NOW.plus(Duration.ofDays(1)));
        try (Store store = settings.apply(Store.builder().directory(directory).clock(nextDay))
                .open()) {
            expected().forEach((name, entries) -> verify(store.keyspace(name), entries));
            for (String name : List.of("0", "compressed", "logged")) {
                Keyspace keyspace = store.keyspace(name);
                assertThat(keyspace.read(bytes("expired"))).isNull();
                assertThat(keyspace.timeToLive(bytes("expiring"))).contains(Duration.ofDays(1));
                assertThat(keyspace.timeToLive(bytes("key:0"))).isEmpty();
                try (Session session = keyspace.openSession()) {
                    assertThat(Data.inspect(session, Slice.of("tagged"), Value::expiresAt))
                            .isEqualTo(NOW.plus(Duration.ofDays(3)).toEpochMilli());
                    assertThat(Data.inspect(session, Slice.of("tagged"), Value::etag))
                            .isEqualTo(42);
                }
            }
        }
    }

    private static void verify(Keyspace keyspace, Map<ByteBuffer, ByteBuffer> entries) {
        Map<ByteBuffer, ByteBuffer> scanned = new HashMap<>();
        keyspace.scan((key, value) -> put(scanned, key, value));
        assertThat(scanned).as(keyspace.name()).isEqualTo(entries);
        entries.forEach((key, value) -> assertThat(keyspace.read(toArray(key))).isEqualTo(toArray(value)));
    }

    private static Map<String, Map<ByteBuffer, ByteBuffer>> expected() {
        Map<ByteBuffer, ByteBuffer> plain = common();
        put(plain, "early", "half");
        put(plain, "late", "other half");
        put(plain, "key:3", "logged");
        put(plain, "patched", ".".repeat(100) + "changed" + ".".repeat(93));
        plain.remove(ByteBuffer.wrap(bytes("key:4")));

        Map<ByteBuffer, ByteBuffer> compressed = common();
        put(compressed, "key:1", "rewritten");
        compressed.remove(ByteBuffer.wrap(bytes("key:2")));

        Map<ByteBuffer, ByteBuffer> spilled = new HashMap<>();
        for (int number = 0; number < FormatOneWriter.SPILLED_KEYS; number++) {
            put(spilled, bytes("spilled:" + number), filled(number, MIB));
        }

        Map<String, Map<ByteBuffer, ByteBuffer>> all =
                new HashMap<>(Map.of("0", plain, "compressed", compressed, "spilled", spilled, "logged", common()));
        all.put(FormatOneWriter.ODD_NAME, put(new HashMap<>(), "name", "odd"));
        for (String prefix : List.of("checkpointed", "logged")) {
            all.put(prefix + " cleared", put(new HashMap<>(), "after", "kept"));
            all.put(prefix + " left", Map.of());
            all.put(prefix + " right", put(new HashMap<>(), "side", "left"));
        }
        return all;
    }

    private static Map<ByteBuffer, ByteBuffer> common() {
        Map<ByteBuffer, ByteBuffer> entries = new HashMap<>();
        for (int number = 0; number < FormatOneWriter.SMALL_KEYS; number++) {
            put(entries, "key:" + number, "value:" + number);
        }
        for (int length = 0; length <= 50; length++) {
            put(entries, noise(length, length), filled(length, length));
        }
        put(entries, noise(1, 1500), bytes("large key"));
        put(entries, bytes("large value"), noise(2, 9000));
        put(entries, "patched", ".".repeat(200));
        put(entries, "expiring", "later");
        return put(entries, "tagged", "tag");
    }

    private static Map<ByteBuffer, ByteBuffer> put(Map<ByteBuffer, ByteBuffer> entries, String key, String value) {
        put(entries, bytes(key), bytes(value));
        return entries;
    }

    private static void put(Map<ByteBuffer, ByteBuffer> entries, byte[] key, byte[] value) {
        entries.put(ByteBuffer.wrap(key), ByteBuffer.wrap(value));
    }

    private static byte[] toArray(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(0, bytes);
        return bytes;
    }

    private int check(boolean repair) {
        return Check.run(directory, repair, List.of(), new PrintStream(new ByteArrayOutputStream(), true, UTF_8));
    }
}
