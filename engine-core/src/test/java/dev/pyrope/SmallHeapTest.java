package dev.pyrope;

import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.noise;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.pyrope.testing.Tape;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Objects under a budget that is far larger than the Java heap. */
class SmallHeapTest {
    private static final int COUNT = 200;
    private static final int SIZE = 500_000;

    @Test
    void theyAreSpilledEvictedOrRefusedBeforeTheHeapRunsOut(@TempDir Path directory) throws Exception {
        Process small = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx48m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        SmallHeapTest.class.getName(),
                        directory.toString())
                .redirectErrorStream(true)
                .start();
        try {
            String output = new String(small.getInputStream().readAllBytes(), UTF_8);
            assertThat(small.waitFor()).as(output).isZero();
        } finally {
            small.destroyForcibly();
        }
    }

    public static void main(String[] args) {
        try (Store store = builder()
                .directory(Path.of(args[0]))
                .durability(Durability.NONE)
                .open()) {
            StoreSession session = fill(store, COUNT);
            Transaction transaction = session.transaction();
            IntStream.range(0, COUNT).forEach(number -> transaction.reads(key(number)));
            transaction.run(() -> IntStream.range(0, COUNT)
                    .forEach(number -> assertThat(Arrays.equals(Tape.at(session, key(number)), noise(number, SIZE)))
                            .isTrue()));
        }
        try (Store store = builder().eviction(EvictionPolicy.LRU).open()) {
            fill(store, COUNT);
            assertThat(store.size()).isBetween(30L, 50L);
        }
        try (Store store = builder().open()) {
            assertThatExceptionOfType(StoreFullException.class)
                    .isThrownBy(() -> fill(store, COUNT))
                    .withMessageContaining("Java heap");
            store.clear();
            fill(store, 30);
        }
    }

    private static Store.Builder builder() {
        return Store.builder().memory(1 << 30).objectType(Tape.TYPE);
    }

    private static StoreSession fill(Store store, int count) {
        StoreSession session = store.openSession();
        IntStream.range(0, count)
                .forEach(number ->
                        session.upsert(key(number), Tape.TYPE, new Tape(noise(number, SIZE)), Value.NO_EXPIRY));
        return session;
    }
}
