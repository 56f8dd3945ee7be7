package dev.pyrope;

import static dev.pyrope.testing.Data.KIB;
import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.bytesAt;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.scanKeys;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.fail;

import dev.pyrope.testing.Layout;
import dev.pyrope.testing.ManualClock;
import dev.pyrope.testing.Stamp;
import dev.pyrope.testing.Task;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each test starts with a store that has just refused a value of the given length. */
@ParameterizedClass
@CsvSource({"DEFAULT, 100", "TINY, 1000", "TINY, 20000"})
class FullStoreTest {
    private static final int BUDGET = 16 * MIB;

    private final ManualClock clock = new ManualClock();
    private final int length;
    private final Store store;
    private final StoreSession session;
    private final int count;

    FullStoreTest(Layout layout, int length) {
        this.length = length;
        store = layout.builder(BUDGET).clock(clock).open();
        session = store.openSession();
        count = fillFrom(0);
    }

    @AfterEach
    void closeStore() {
        long used = store.stats().memoryUsed();
        store.close();
        assertThat(used).isLessThanOrEqualTo(BUDGET);
    }

    @Test
    void itHoldsMostOfItsBudgetAndStillReads() {
        assertThat(store.stats().liveBytes()).isGreaterThan(BUDGET * 2L / 3);
        assertThat(store.size()).isEqualTo(count);
        assertThat(scanKeys(session, 1000)).hasSize(count);
        assertIntact(IntStream.range(0, count));
    }

    @Test
    void aRefusedWriteSaysWhyAndChangesNothing() {
        byte[] large = new byte[2 * MIB];
        List<ThrowingCallable> writes = List.of(
                () -> store.upsert(bytes("new"), large),
                () -> store.upsert(key(0).array(), large),
                () -> store.modify(key(1).array(), old -> large),
                () -> store.map("map", Codec.string(), Codec.bytes()).put("new", large));

        assertThat(writes)
                .allSatisfy(write -> assertThatExceptionOfType(StoreFullException.class)
                        .isThrownBy(write)
                        .withMessageContainingAll("full", "memory"));
        assertThat(store.stats().keys()).isEqualTo(count);
        assertIntact(IntStream.of(0, 1));
    }

    @Test
    void deletingEveryOtherKeyMakesRoomForAsManyAgain() {
        for (int i = 0; i < count; i += 2) {
            assertThat(session.delete(key(i))).isTrue();
        }

        assertThat(fillFrom(count)).isGreaterThan(count * 4 / 10);
        assertIntact(IntStream.range(0, count).filter(i -> i % 2 == 1));
    }

    @Test
    void scatteredDeletesMakeRoomForALargeValue() {
        IntStream.range(0, count).filter(i -> i % 3 != 0).forEach(i -> store.modify(key(i).array(), old -> null));

        store.upsert(bytes("large"), new byte[4 * MIB]);

        assertIntact(IntStream.range(0, count).filter(i -> i % 3 == 0));
    }

    @Test
    void aClearMakesRoomAtOnce() {
        store.clear();

        assertThat(fillFrom(count)).isGreaterThan(count * 9 / 10);
    }

    @Test
    void expiryMakesRoomAtOnce() {
        clock.advance(1001);

        assertThat(fillFrom(count)).isGreaterThan(count * 9 / 10);
    }

    @Test
    void aTransactionMayStillReadAndDelete() {
        session.transaction().reads(key(0)).writes(key(1)).run(() -> {
            assertIntact(IntStream.of(0));
            assertThat(session.delete(key(1))).isTrue();
        });

        assertThat(store.size()).isEqualTo(count - 1);
    }

    @Test
    void aReservationThatCannotBeMetRefusesTheTransactionWhole() {
        Transaction transaction = session.transaction().writes(key(0));
        IntStream.range(0, 1000).forEach(i -> transaction.reserve(1, 4 * KIB));

        assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> transaction.run(() -> fail("ran")));
        assertThatExceptionOfType(StoreFullException.class)
                .isThrownBy(() -> session.transaction()
                        .reserve(Integer.MAX_VALUE, Long.MAX_VALUE)
                        .reserve(Integer.MAX_VALUE, Long.MAX_VALUE)
                        .run(() -> fail("ran")));
        assertThat(Task.call(() -> store.delete(key(0).array())).join()).isTrue();
    }

    /** Small transactions rely on the margin, and large ones on their reservation. */
    @ParameterizedTest
    @CsvSource({"60000, false", "1000000, true"})
    void transactionsThatFillTheStoreAreWrittenWhollyOrNotAtAll(int bytes, boolean reserves) {
        IntStream.range(0, count / 3).forEach(i -> session.delete(key(3 * i)));
        long before = store.size();
        int records = bytes / length;
        AtomicInteger next = new AtomicInteger(count);

        Task.inParallel(
                2,
                thread -> assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> {
                    StoreSession own = store.openSession();
                    while (true) {
                        int first = next.getAndAdd(records);
                        Transaction transaction = own.transaction();
                        IntStream.range(first, first + records).forEach(i -> transaction.writes(key(i)));
                        if (reserves) {
                            transaction.reserve(records, records * (length + 16L));
                        }
                        transaction.run(() ->
                                IntStream.range(first, first + records).forEach(i -> own.upsert(key(i), valueOf(i))));
                    }
                }));

        assertThat(store.size()).isGreaterThan(before);
        assertThat((store.size() - before) % records).isZero();
    }

    /** Writes new keys, which last a second, until one is refused. Returns how many went in. */
    private int fillFrom(int first) {
        for (int i = first; ; i++) {
            try {
                session.upsert(key(i), valueOf(i), clock.millis() + 1000);
            } catch (StoreFullException expected) {
                return i - first;
            }
        }
    }

    private Slice valueOf(int owner) {
        return new Stamp(owner, 0, length).toSlice();
    }

    private void assertIntact(IntStream owners) {
        owners.forEach(owner -> assertThat(bytesAt(session, key(owner)))
                .isEqualTo(valueOf(owner).array()));
    }
}
