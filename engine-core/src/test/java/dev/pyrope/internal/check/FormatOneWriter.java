package dev.pyrope.internal.check;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.noise;

import dev.pyrope.Keyspace;
import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.Writer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Wrote the directory {@code format-1} among the test resources, which {@link FormatOneTest} reads. That directory is never
 * written again: a later format gets one of its own.
 */
final class FormatOneWriter {
    static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");
    static final String ODD_NAME = "größe \ud800";
    static final int SMALL_KEYS = 200;

    /** More mebibytes than the memory has. */
    static final int SPILLED_KEYS = 17;

    private FormatOneWriter() {}

    /** Takes a directory to work in, and the one to make. */
    public static void main(String[] arguments) throws IOException {
        Path work = Path.of(arguments[0]);
        Path fixture = Path.of(arguments[1]);
        try (Store store = builder(work).compression(true).open()) {
            writeCommon(store.keyspace("compressed"));
            for (int number = 0; number < SPILLED_KEYS; number++) {
                store.keyspace("spilled").upsert(bytes("spilled:" + number), filled(number, MIB));
            }
        }
        try (Store store = builder(work).open()) {
            writeCommon(store);
            store.keyspace("compressed").upsert(bytes("key:1"), bytes("rewritten"));
            store.keyspace("compressed").delete(bytes("key:2"));
            store.keyspace(ODD_NAME).upsert(bytes("name"), bytes("odd"));
            clearAndSwap(store, "checkpointed");
            store.checkpoint();
            writeAcrossCheckpoint(store);

            writeCommon(store.keyspace("logged"));
            store.upsert(bytes("key:3"), bytes("logged"));
            store.delete(bytes("key:4"));
            patch(store, "patched", 100, "changed");
            clearAndSwap(store, "logged");
            store.sync();
            Files.createDirectories(fixture.getParent());
            Directories.copy(work, fixture);
        }
    }

    static byte[] filled(int with, int length) {
        byte[] bytes = new byte[length];
        Arrays.fill(bytes, (byte) with);
        return bytes;
    }

    /** A key of each length up to 50 takes each path through the hash function. */
    private static void writeCommon(Keyspace keyspace) {
        for (int number = 0; number < SMALL_KEYS; number++) {
            keyspace.upsert(bytes("key:" + number), bytes("value:" + number));
        }
        for (int length = 0; length <= 50; length++) {
            keyspace.upsert(noise(length, length), filled(length, length));
        }
        keyspace.upsert(noise(1, 1500), bytes("large key"));
        keyspace.upsert(bytes("large value"), noise(2, 9000));
        keyspace.upsert(bytes("patched"), filled('.', 200));
        keyspace.upsert(bytes("expiring"), bytes("later"), Duration.ofDays(2));
        keyspace.upsert(bytes("expired"), bytes("soon"), Duration.ofHours(1));
        try (StoreSession session = keyspace.openSession()) {
            session.upsert(Slice.of("tagged"), new Writer() {
                @Override
                public void shape(Shape shape) {
                    shape.length(3)
                            .etag(42)
                            .expiresAt(NOW.plus(Duration.ofDays(3)).toEpochMilli());
                }

                @Override
                public void initial(MutableValue value) {
                    value.putBytes(0, Slice.of("tag"));
                }
            });
        }
    }

    private static void clearAndSwap(Store store, String prefix) {
        Keyspace cleared = store.keyspace(prefix + " cleared");
        cleared.upsert(bytes("before"), bytes("gone"));
        cleared.clear();
        cleared.upsert(bytes("after"), bytes("kept"));
        Keyspace left = store.keyspace(prefix + " left");
        left.upsert(bytes("side"), bytes("left"));
        try (StoreSession session = left.openSession()) {
            session.swap(store.keyspace(prefix + " right"));
        }
    }

    /** Leaves a checkpoint that has late effects, and the image of the index that the one before it had. */
    private static void writeAcrossCheckpoint(Store store) {
        CompletableFuture<Void> begun = new CompletableFuture<>();
        CompletableFuture<Void> taken = begun.thenRunAsync(store::checkpoint);
        try (StoreSession session = store.openSession()) {
            Slice early = Slice.of("early");
            Slice late = Slice.of("late");
            session.transaction().writes(early).writes(late).run(() -> {
                session.upsert(early, Slice.of("half"));
                begun.complete(null);
                new CompletableFuture<>()
                        .completeOnTimeout("cut by now", 2, TimeUnit.SECONDS)
                        .join();
                session.upsert(late, Slice.of("other half"));
            });
        }
        taken.join();
    }

    private static void patch(Keyspace keyspace, String key, int at, String text) {
        try (StoreSession session = keyspace.openSession()) {
            session.modify(Slice.of(key), new Modifier() {
                @Override
                public boolean needsInitial(Shape shape) {
                    return false;
                }

                @Override
                public boolean inPlace(MutableValue value) {
                    value.putBytes(at, Slice.of(text));
                    return true;
                }
            });
        }
    }

    private static Store.Builder builder(Path directory) {
        return Store.builder()
                .directory(directory)
                .memory(16 * MIB)
                .pageSize(4096)
                .clock(InstantSource.fixed(NOW));
    }
}
