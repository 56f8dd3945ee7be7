package dev.pyrope.contract;

import static dev.pyrope.testing.Data.KIB;
import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.bytesAt;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.noise;
import static dev.pyrope.testing.Data.numberAt;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.scanKeys;
import static dev.pyrope.testing.Data.textAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import dev.pyrope.KeyBatch;
import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.StoreFullException;
import dev.pyrope.Value;
import dev.pyrope.testing.Add;
import dev.pyrope.testing.Data;
import dev.pyrope.testing.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The promises of {@link Session}'s own methods. */
abstract class OperationRules extends Rules {
    OperationRules(SessionContract contract) {
        super(contract);
    }

    @Test
    void readCallsBackOnceAndOnlyForAKeyThatExists() {
        List<Stored> seen = new ArrayList<>();
        assertThat(session.read(key, value -> seen.add(Stored.of(value)))).isFalse();
        store("value");
        assertThat(session.read(key, value -> seen.add(Stored.of(value)))).isTrue();
        assertThat(seen).containsExactly(new Stored("value"));
    }

    @Test
    void upsertDropsTheExpiryAndTheEtag() {
        store("old", soon, 7);
        session.upsert(key, Slice.of("new"), soon + 1);
        assertThat(stored()).isEqualTo(new Stored("new", soon + 1, Value.NO_ETAG));
        store("new");
        assertThat(stored()).isEqualTo(new Stored("new"));
    }

    @Test
    void deleteSaysWhetherTheKeyExisted() {
        store("value");
        assertThat(session.delete(key)).isTrue();
        assertThat(session.delete(key)).isFalse();
        assertThat(stored()).isNull();
        assertThat(session.size()).isZero();
    }

    @Test
    void onlyASlicesRangeCountsAndTheStoreKeepsNoReferenceToIt() {
        byte[] buffer = bytes("..key..value..");
        session.upsert(new Slice().wrap(buffer, 2, 3), new Slice().wrap(buffer, 7, 5));
        Arrays.fill(buffer, (byte) 0);
        assertThat(stored()).isEqualTo(new Stored("value"));
    }

    @Test
    void keysOfZeroBytesDifferByLengthAlone() {
        IntStream.range(0, 70).forEach(length -> put(session, Slice.of(new byte[length]), "v" + length));
        for (int length = 0; length < 70; length++) {
            assertThat(textAt(session, Slice.of(new byte[length]))).isEqualTo("v" + length);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 8, 9, 255, 256, 4000, 4 * KIB, 65_535, 65_536, MIB})
    void keysAndValuesOfAnyLengthSurviveEveryOperation(int length) {
        byte[] name = noise(length, length);
        Slice sized = Slice.of(name);
        for (int valueLength : new int[] {length, 0, 3, 2 * MIB, 2 * MIB - 1, 5000, length}) {
            byte[] value = noise(valueLength + 1, valueLength);
            session.upsert(sized, Slice.of(value));
            assertThat(Arrays.mismatch(bytesAt(session, sized), value)).isEqualTo(-1);
        }
        session.prefetch(session.newKeyBatch().add(sized));
        session.modify(
                sized,
                new Script().copies(shape -> shape.length(2), (old, value) -> value.putBytes(0, Slice.of("ok"))));
        assertThat(textAt(session, sized)).isEqualTo("ok");
        assertThat(scanKeys(session, 10)).containsExactly(sized.toString());
        assertThat(session.delete(sized)).isTrue();
        assertThat(session.size()).isZero();
    }

    @Test
    void hugeKeysThatDifferInTheirLastByteAreDifferent() {
        byte[] first = noise(1, MIB);
        byte[] second = first.clone();
        second[MIB - 1]++;
        put(session, Slice.of(first), "first");
        assertThat(textAt(session, Slice.of(second))).isNull();
        put(session, Slice.of(second), "second");
        assertThat(textAt(session, Slice.of(first))).isEqualTo("first");
    }

    @Test
    void aValueAboveTheBudgetIsRefusedAndTheKeyIsUnchanged() {
        store("old");
        assertThatThrownBy(() -> session.upsert(key, Slice.of(new byte[17 * MIB])))
                .isInstanceOf(StoreFullException.class);
        Script grow = new Script().copies(shape -> shape.length(Value.MAX_LENGTH), (old, value) -> {});
        assertThatThrownBy(() -> session.modify(key, grow)).isInstanceOf(StoreFullException.class);
        assertThat(grow.finalSteps()).isEmpty();
        assertThat(stored()).isEqualTo(new Stored("old"));
    }

    @Test
    void aKeyExistsThroughItsLastMillisecond() {
        session.upsert(key, Slice.of("value"), soon);
        clock.advance(1000);
        assertThat(stored()).isNotNull();
        clock.advance(1);
        assertThat(stored()).isNull();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, -1, Long.MIN_VALUE})
    void anExpiryInThePastLeavesTheKeyAbsent(long expiresAt) {
        store("old");
        session.upsert(key, Slice.of("new"), expiresAt);
        assertThat(stored()).isNull();
    }

    @Test
    void anExpiredKeyIsAbsentForEveryOperation() {
        IntStream.range(0, 4).forEach(i -> session.upsert(key(i), Slice.of("not a counter"), soon));
        clock.advance(1001);
        assertThat(scanKeys(session, 10)).isEmpty();
        assertThat(session.read(key(0), value -> fail("read an expired key"))).isFalse();
        assertThat(session.delete(key(1))).isFalse();
        session.modify(key(2), new Add(5));
        assertThat(numberAt(session, key(2))).isEqualTo(5);
        assertThat(Data.inspect(session, key(2), Value::expiresAt)).isEqualTo(Value.NO_EXPIRY);
        Task.await(() -> session.size() == 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 10, Integer.MAX_VALUE})
    void scanVisitsEachKeyOnceWithItsValue(int count) {
        List<String> keys = fill(2000);

        assertThat(scanKeys(session, count).stream().sorted()).containsExactlyElementsOf(keys);
        session.scan(0, count, (name, value) -> assertThat(value.toByteArray()).isEqualTo(name.toByteArray()));
    }

    @Test
    void scanKeepsItsPromiseWhileOtherKeysComeAndGo() {
        List<String> stable = fill(500);
        List<String> seen = new ArrayList<>();
        int added = 0;
        long cursor = 0;
        do {
            cursor = session.scan(cursor, 20, (name, value) -> seen.add(name.toString()));
            for (int i = 0; i < 500 && added < 30_000; i++, added++) {
                put(session, Slice.of("extra:" + added), "x");
                session.delete(Slice.of("extra:" + added / 3));
                session.upsert(key(i), Slice.of(new byte[added % 97]));
            }
        } while (cursor != 0);
        assertThat(seen.stream().filter(name -> name.startsWith("key:")).sorted())
                .containsExactlyElementsOf(stable);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, -1, 123_456_789, Long.MIN_VALUE, Long.MAX_VALUE})
    void aScanFromAnyCursorEnds(long start) {
        List<String> keys = fill(300);
        List<String> seen = new ArrayList<>();
        for (long cursor = start; cursor != 0; ) {
            cursor = session.scan(cursor, 10, (name, value) -> seen.add(name.toString()));
        }
        assertThat(seen).doesNotHaveDuplicates().isSubsetOf(keys);
    }

    @Test
    void prefetchChangesNothingAndItsBatchIsReusable() {
        List<String> keys = fill(100);
        KeyBatch batch = session.newKeyBatch();
        for (int size : new int[] {0, 5000, 3}) {
            batch.clear();
            IntStream.range(0, size).forEach(i -> batch.add(key(i)));
            session.prefetch(batch);
            assertThat(batch.size()).isEqualTo(size);
        }
        assertThat(scanKeys(session, 10)).containsExactlyInAnyOrderElementsOf(keys);
    }

    @Test
    void tryBatchRunsItsBodyWhenNobodyHasTheStore() {
        Runnable body = () -> {
            session.prefetch(session.newKeyBatch().add(key));
            session.modify(key, new Add(1));
            session.modify(key, new Add(2));
        };
        assertThat(session.tryBatch(body, () -> fail("the body was run"))).isTrue();
        assertThat(numberAt(session, key)).isEqualTo(3);
    }

    @Test
    void oneBatchMayWriteMoreThanTheBudgetOverTheSameKeys() {
        Runnable body = () -> {
            for (int i = 0; i < 20_000; i++) {
                session.upsert(key(i % 10), Slice.of(new byte[2000]));
                session.delete(key((i + 5) % 10));
            }
        };
        assertThat(session.tryBatch(body, () -> {})).isTrue();
        assertThat(session.size()).isEqualTo(5);
    }

    @Test
    void clearDeletesEveryKeyForEverySession() {
        fill(1000);
        try (Session other = openSession()) {
            assertThat(other.size()).isEqualTo(1000);
            session.clear();
            assertThat(other.size()).isZero();
            assertThat(scanKeys(other, 100)).isEmpty();
            assertThat(textAt(other, key(1))).isNull();
            put(other, key(1), "again");
        }
        assertThat(session.size()).isOne();
    }

    @Test
    void timeFollowsTheClockButStandsStillDuringAnOperation() {
        store("old", soon, Value.NO_ETAG);
        long start = clock.millis();
        List<Long> times = new ArrayList<>();
        session.read(key, value -> {
            times.add(session.now());
            clock.advance(5000);
            times.add(session.now());
        });
        assertThat(times).containsExactly(start, start);
        assertThat(session.now()).isEqualTo(start + 5000);
    }

    @Test
    void aSessionMayPassBetweenThreads() {
        for (int i = 0; i < 20; i++) {
            Task.run(() -> session.modify(key, new Add(1))).join();
        }
        assertThat(numberAt(session, key)).isEqualTo(20);
    }

    /** Stores keys whose values are their names, and returns the names in order. */
    private List<String> fill(int count) {
        IntStream.range(0, count).forEach(i -> session.upsert(key(i), key(i)));
        return IntStream.range(0, count)
                .mapToObj(i -> key(i).toString())
                .sorted()
                .toList();
    }
}
