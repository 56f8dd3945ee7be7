package dev.pyrope.objects.internal.hash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.Value;
import dev.pyrope.objects.HashValue;
import dev.pyrope.objects.internal.view.Seeds;
import dev.pyrope.objects.internal.view.Twins;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HashTypeTest {
    private static final AtomicLong NOW = new AtomicLong(1_000_000);
    private static final Store STORE =
            Store.builder().clock(() -> Instant.ofEpochMilli(NOW.get())).open();

    @AutoClose
    private final StoreSession session = STORE.openSession();

    private final Twins<Hash, HashValue> twins = new Twins<>(new HashType(), session);
    private final Map<String, String> values = new LinkedHashMap<>();
    private final Map<String, Long> expiries = new HashMap<>();

    @AfterAll
    static void closeStore() {
        STORE.close();
    }

    @ParameterizedTest
    @CsvSource({"6,65", "300,65", "25,700", "50,700", "1500,10", "600,700"})
    void behavesLikeAMapThroughExpiryReplayAndSerialization(int fields, int valueBound) {
        Random random = Seeds.random("hash");
        for (int round = 0; round < Integer.getInteger("rounds", 10); round++) {
            int puts = round % 10 < 7 ? 12 : 1;
            twins.update(hash -> {
                for (int left = fields / 2; left > 0; left--) {
                    String value = String.valueOf(left % 10).repeat(random.nextInt(valueBound));
                    change(hash, random.nextInt(-6, puts), "f" + random.nextInt(fields), value);
                }
            });
            twins.assertTrueSize();
            if (random.nextBoolean()) {
                twins.reloadOriginal();
            } else {
                twins.reloadReplayed();
            }
            long now = NOW.addAndGet(random.nextInt(4));
            expiries.forEach((field, time) -> values.compute(field, (same, value) -> time < now ? null : value));
            expiries.values().removeIf(time -> time < now);
            twins.read(this::compare);
        }
    }

    @Test
    void upTo512ShortFieldsKeepTheirOrder() {
        fill(512);
        twins.update(hash -> hash.put(Slice.of("f0"), Slice.of("x".repeat(64))));
        twins.read(hash -> assertThat(hash.isOrdered()).isTrue());

        fill(513);
        twins.read(hash -> assertThat(hash.isOrdered()).isFalse());
    }

    @ParameterizedTest
    @ValueSource(ints = {31, 32})
    void aHandfulOfFieldsKeepTheirOrderWhateverTheirLength(int shortFields) {
        fill(shortFields);
        twins.update(hash -> hash.put(Slice.of("f31"), Slice.of("x".repeat(100_000))));
        twins.reloadOriginal();

        twins.read(hash -> {
            List<String> fields = new ArrayList<>();
            hash.forEach((field, value) -> fields.add(field.toString()));
            assertEquals(IntStream.range(0, 32).mapToObj(index -> "f" + index).toList(), fields);
        });
    }

    @Test
    void aCursorOutlastsARecovery() {
        fill(600);
        List<Long> cursors = new ArrayList<>();
        twins.read(hash -> cursors.add(hash.scan(0, 300, (field, value) -> {})));

        assertThat(cursors.get(0)).isNotZero().isEqualTo(cursors.get(1));
    }

    @Test
    void aChangeRemovesOnlySomeOfManyExpiredFields() {
        fill(3000);
        twins.update(hash ->
                IntStream.range(1, 3000).forEach(index -> hash.setExpiry(Slice.of("f" + index), NOW.get())));
        long full = twins.size();
        NOW.incrementAndGet();
        values.put("f0", "v");
        twins.read(this::compare);

        assertThat(twins.update(hash -> hash.remove(Slice.of("f1")))).isZero();
        assertThat(twins.update(hash -> assertTrue(hash.putKeepingExpiry(Slice.of("f999"), Slice.of("v")))))
                .isLessThan(4000);
        values.put("f999", "v");
        twins.read(this::compare);
        for (int left = 12; left > 0; left--) {
            fill(1);
        }
        assertThat(twins.size()).isLessThan(full / 100);
    }

    @Test
    void aValueThatTheHashShowedMayBePutBackIntoIt() {
        twins.update(hash -> {
            hash.put(Slice.of("a"), Slice.of("a longer value"));
            hash.put(Slice.of("b"), Slice.of("short"));
            hash.put(Slice.of("c"), Slice.of("and another one"));
            hash.put(Slice.of("a"), hash.get(Slice.of("b")));
        });

        twins.read(hash -> assertThat(hash.get(Slice.of("a"))).hasToString("short"));
    }

    @Test
    void allExpiredFieldsCanBeReclaimedAtOnce() {
        fill(1000);
        twins.update(hash ->
                IntStream.range(1, 1000).forEach(index -> hash.setExpiry(Slice.of("f" + index), NOW.get())));
        assertThat(twins.update(HashValue::reclaimExpired)).isZero();
        NOW.incrementAndGet();
        twins.update(HashValue::reclaimExpired);
        assertThat(twins.size()).isLessThan(1000);
        values.put("f0", "v");
        twins.read(this::compare);
    }

    @Test
    void anExpiryOutOfRangeIsRefused() {
        fill(1);
        twins.update(hash -> LongStream.of(-1, HashValue.MAX_EXPIRY + 1)
                .forEach(time ->
                        assertThatIllegalArgumentException().isThrownBy(() -> hash.setExpiry(Slice.of("f0"), time))));
    }

    private void fill(int count) {
        twins.update(hash ->
                IntStream.range(0, count).forEach(index -> hash.put(Slice.of("f" + index), Slice.of("v"))));
    }

    private void change(HashValue hash, int kind, String field, String value) {
        Slice name = Slice.of(field);
        boolean exists = values.containsKey(field);
        long time = kind == -1 ? Value.NO_EXPIRY : NOW.get() - 1 + value.length() % 8;
        if (kind > 3) {
            assertEquals(!exists, hash.put(name, Slice.of(value)));
            values.put(field, value);
            expiries.remove(field);
        } else if (kind >= 0) {
            assertEquals(!exists, hash.putKeepingExpiry(name, Slice.of(value)));
            values.put(field, value);
        } else if (kind < -4) {
            assertEquals(exists, hash.remove(name));
            values.remove(field);
            expiries.remove(field);
        } else {
            assertEquals(exists, hash.setExpiry(name, time));
            expiries.compute(field, (same, old) -> exists && time >= NOW.get() ? time : null);
            values.compute(field, (same, old) -> time == NOW.get() - 1 ? null : old);
        }
    }

    private void compare(HashValue hash) {
        assertEquals(values.size(), hash.size());
        assertEquals(expiries.values().stream().min(Long::compare).orElse(Value.NO_EXPIRY), hash.nextExpiry());
        Map<String, String> scanned = new LinkedHashMap<>();
        long cursor = 0;
        do {
            cursor = hash.scan(cursor, 50, (field, value) -> scanned.put(field.toString(), value.toString()));
        } while (cursor != 0);
        assertEquals(values, scanned);
        if (hash.isOrdered()) {
            assertEquals(List.copyOf(values.keySet()), List.copyOf(scanned.keySet()));
        }
        for (int index = 0; index < values.size() + 10; index++) {
            String field = "f" + index;
            assertEquals(values.get(field), Objects.toString(hash.get(Slice.of(field)), null));
            assertEquals(expiries.getOrDefault(field, Value.NO_EXPIRY), hash.expiresAt(Slice.of(field)));
        }
        BiConsumer<Slice, Slice> live = (field, value) -> assertEquals(values.get(field.toString()), value.toString());
        hash.sample(5, live);
        hash.sampleWithRepeats(5, live);
    }
}
