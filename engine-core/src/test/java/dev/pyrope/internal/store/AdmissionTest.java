package dev.pyrope.internal.store;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytesAt;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.numberAt;
import static dev.pyrope.testing.Data.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.pyrope.Slice;
import dev.pyrope.StoreFullException;
import dev.pyrope.StoreSession;
import dev.pyrope.WouldBlockException;
import dev.pyrope.testing.Add;
import dev.pyrope.testing.Task;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Who gets the last of the budget, and who waits for it. No background work makes room here. */
class AdmissionTest {
    private static final Slice LARGE = Slice.of(new byte[2 * MIB]);
    private static final Slice NAME = Slice.of("name");

    private final SteppedStore stepped =
            new SteppedStore(1, builder -> builder.pageSize(64 << 10).indexSize(MIB));
    private final StoreSession session = stepped.store.openSession();

    @AfterEach
    void close() {
        stepped.close();
    }

    @Test
    void aBatchNeverWaitsForRoomAndTheSameWriteThenWorksOutsideIt() {
        fillAndDeleteEveryFourth();
        Runnable write = () -> session.upsert(NAME, LARGE);
        Runnable transaction = () -> session.transaction().writes(NAME).run(write);
        for (Runnable body : new Runnable[] {write, transaction}) {
            assertThatExceptionOfType(WouldBlockException.class).isThrownBy(() -> session.tryBatch(body, () -> {}));
        }
        assertThat(stepped.store.stats().compactedPages()).isZero();
        assertThat(bytesAt(session, NAME)).isNull();
        write.run();
        assertThat(bytesAt(session, NAME)).hasSize(LARGE.length());
    }

    @Test
    void aTransactionThatWasRefusedUnderItsLocksFindsRoomTheNextTime() {
        fillAndDeleteEveryFourth();
        Runnable transaction = () -> session.transaction().writes(NAME).run(() -> session.upsert(NAME, LARGE));
        assertThatExceptionOfType(StoreFullException.class).isThrownBy(transaction::run);
        transaction.run();
        assertThat(bytesAt(session, NAME)).hasSize(LARGE.length());
    }

    @Test
    void oneHopelessTransactionDoesNotTurnAwayEveryLaterBatch() {
        Slice tooLarge = Slice.of(new byte[17 * MIB]);
        assertThatExceptionOfType(StoreFullException.class)
                .isThrownBy(() -> session.transaction().writes(NAME).run(() -> session.upsert(NAME, tooLarge)));
        Runnable small = () -> session.transaction().writes(NAME).run(() -> put(session, NAME, "x"));
        assertThatExceptionOfType(WouldBlockException.class).isThrownBy(() -> session.tryBatch(small, () -> {}));
        assertThat(session.tryBatch(small, () -> {})).isTrue();
        assertThat(session.size()).isOne();
    }

    @Test
    void reservedRoomThatIsUsedIsNotDeniedToOthersTwice() {
        Slice value = Slice.of(new byte[8 * MIB]);
        session.transaction().writes(NAME).reserve(1, value.length()).run(() -> {
            session.upsert(NAME, value);
            Task.run(() -> stepped.store.upsert(key(1).array(), LARGE.array())).join();
        });
        assertThat(session.size()).isEqualTo(2);
    }

    @Test
    void aNestedReservationThatDoesNotFitRefusesItsBodyWhole() {
        session.transaction()
                .writes(NAME)
                .reserve(1, 10)
                .run(() -> assertThatExceptionOfType(StoreFullException.class)
                        .isThrownBy(() -> session.transaction()
                                .writes(NAME)
                                .reserve(1, 15 * MIB)
                                .run(() -> put(session, NAME, "x"))));
        assertThat(session.size()).isZero();
    }

    @Test
    void transactionsWhoseFirstWriteNeedsNoMemoryAreNotTornWhenTheMarginRunsOut() {
        session.modify(NAME, new Add(1));
        int keys = fill();
        int refused = 0;
        for (int i = keys; refused < 100; i++) {
            Slice added = key(i);
            try {
                session.transaction().writes(NAME).writes(added).run(() -> {
                    session.modify(NAME, new Add(1));
                    session.upsert(added, Slice.of(new byte[1000]));
                });
            } catch (StoreFullException e) {
                refused++;
            }
        }
        assertThat(numberAt(session, NAME)).isEqualTo(session.size() - keys).isGreaterThan(1);
    }

    private void fillAndDeleteEveryFourth() {
        for (int i = fill() - 1; i >= 0; i -= 4) {
            session.delete(key(i));
        }
    }

    private int fill() {
        int keys = 0;
        try {
            for (; ; keys++) {
                session.upsert(key(keys), Slice.of(new byte[1000]));
            }
        } catch (StoreFullException e) {
            return keys;
        }
    }
}
