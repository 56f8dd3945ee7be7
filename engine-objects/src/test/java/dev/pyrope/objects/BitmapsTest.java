package dev.pyrope.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.Watch;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BitmapsTest {
    private static final Slice KEY = Slice.of("key");

    @AutoClose
    private final Store store = Store.builder().memory(64 << 20).open();

    private final StoreSession session = store.openSession();

    @Test
    void scansAgreeWithLookingAtEachBit() {
        long seed = Long.getLong("seed", new Random().nextLong());
        System.out.println("scansAgreeWithLookingAtEachBit: -Dseed=" + seed);
        Random random = new Random(seed);
        for (int round = 0; round < Integer.getInteger("rounds", 500); round++) {
            byte[] bytes = new byte[1 + random.nextInt(60)];
            Arrays.fill(bytes, (byte) -random.nextInt(2));
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            int from = random.nextInt(8 * bytes.length + 9);
            int to = from + random.nextInt(400);
            List<Integer> bits = IntStream.range(from, Math.min(to, 8 * bytes.length))
                    .mapToObj(bit -> (bytes[bit / 8] >> (7 - bit % 8)) & 1)
                    .toList();
            session.upsert(KEY, Slice.of(bytes));
            session.read(KEY, value -> {
                assertThat(Bitmaps.count(value, from, to)).isEqualTo(Collections.frequency(bits, 1));
                for (int bit = 0; bit < 2; bit++) {
                    assertThat(Bitmaps.indexOf(value, bit == 1, from, to))
                            .isEqualTo(bits.contains(bit) ? from + bits.indexOf(bit) : -1);
                }
            });
        }
    }

    @Test
    void aWritePadsTheValueAndKeepsItsExpiry() {
        session.upsert(KEY, Slice.of("a"), Long.MAX_VALUE);
        assertThat(Bitmaps.set(session, KEY, 8000, true)).isFalse();
        assertThat(Bitmaps.set(session, KEY, 6, true)).isFalse();
        assertThat(Bitmaps.set(session, KEY, 7, false)).isTrue();
        assertThat(Bitmaps.get(session, KEY, 8000)).isTrue();
        assertThat(Bitmaps.get(session, KEY, 9000)).isFalse();
        assertThat(session.read(KEY, value -> {
                    assertThat(value.toByteArray()).hasSize(1001).startsWith('b', 0);
                    assertThat(value.expiresAt()).isEqualTo(Long.MAX_VALUE);
                }))
                .isTrue();
    }

    @Test
    void aFieldTakesTheLowBitsAndSparesItsNeighbours() {
        session.upsert(KEY, Slice.of(new byte[] {-1, -1, -1}));
        BitField field = new BitField(true, 11, 6);
        assertThat(Bitmaps.getAndUpdate(session, KEY, field, old -> old + 1 + 2048))
                .isEqualTo(-1);
        assertThat(Bitmaps.get(session, KEY, new BitField(false, 24, 0))).isEqualTo(0b111111_00000000000_1111111);
    }

    @Test
    void aWriteThatChangesNothingTripsNoWatch() {
        Bitmaps.set(session, KEY, 3, true);
        Watch watch = session.newWatch();
        session.watch(watch, KEY);
        Bitmaps.set(session, KEY, 3, true);
        assertThat(session.transaction().unlessChanged(watch).run(() -> {})).isTrue();
    }

    @Test
    void aBitOfALargeValueIsLoggedAloneAndRecovered(@TempDir Path directory) {
        Store.Builder builder = Store.builder().memory(64 << 20).directory(directory);
        try (Store durable = builder.open();
                StoreSession writer = durable.openSession()) {
            Bitmaps.set(writer, KEY, 30_000_000, true);
            durable.sync();
            long before = durable.stats().operationLogBytes();
            Bitmaps.set(writer, KEY, 15_000_000, true);
            durable.sync();
            assertThat(durable.stats().operationLogBytes() - before).isBetween(1L, 200L);
        }
        try (Store reopened = builder.open();
                StoreSession reader = reopened.openSession()) {
            assertThat(Bitmaps.get(reader, KEY, 15_000_000)).isTrue();
        }
    }

    @Test
    void theTargetOfACombinationMayBeASource() {
        Slice other = Slice.of("other");
        session.upsert(KEY, Slice.of("a".repeat(20_000)));
        session.upsert(other, Slice.of(" ".repeat(9000)));
        assertThat(Bitmaps.combine(session, Bitmaps.Operator.XOR, KEY, List.of(KEY, other)))
                .isEqualTo(20_000);
        assertThat(session.read(
                        KEY,
                        value -> assertThat(value.toByteArray())
                                .asString()
                                .isEqualTo("A".repeat(9000) + "a".repeat(11_000))))
                .isTrue();
    }

    @Test
    void impossibleArgumentsAreRefused() {
        assertThatThrownBy(() -> new BitField(false, 64, 0)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Bitmaps.set(session, KEY, -1, true)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Bitmaps.set(session, KEY, 1L << 32, true))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Bitmaps.combine(session, Bitmaps.Operator.NOT, KEY, List.of(KEY, KEY)))
                .isInstanceOf(IllegalArgumentException.class);
        assertThat(session.size()).isZero();
    }
}
