package dev.pyrope.durability;

import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.numberAt;
import static dev.pyrope.testing.Data.seeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.pyrope.Slice;
import dev.pyrope.StorageException;
import dev.pyrope.Store;
import dev.pyrope.StoreFullException;
import dev.pyrope.StoreSession;
import dev.pyrope.testing.Add;
import dev.pyrope.testing.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BackupTest extends DeviceFixture {
    @Test
    void aFullStoreWithoutADeviceGoesOnTakingDeletesAndUpdatesInPlace() {
        Store store = open(Store.builder().memory(16_000_000));
        StoreSession session = store.openSession();
        session.modify(Slice.of("counter"), new Add(0));
        assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> new Records(20_000, 1000).writeTo(store));
        Records all = new Records((int) store.size() - 1, 1000);

        Task<?> backup = Task.run(() -> store.backup(directory));
        int updates = 0;
        for (; !backup.isDone(); updates++) {
            session.modify(Slice.of("counter"), new Add(1));
        }
        backup.join();
        for (int number = 0; number < all.count(); number++) {
            session.modify(key(number), new Add(0));
        }
        for (int number = 0; number < all.count(); number++) {
            assertThat(session.delete(key(number))).isTrue();
        }

        assertThat(numberAt(session, Slice.of("counter"))).isEqualTo(updates);
        Store copy = open(Store.builder().directory(directory));
        assertThat(numberAt(copy.openSession(), Slice.of("counter"))).isBetween(0L, (long) updates);
        copy.delete(bytes("counter"));
        all.checkAllIn(copy);
    }

    @Test
    void aBusyStoreWithoutADeviceIsCopiedAsItWasAtOneMoment() {
        Bank bank = new Bank(
                seeded("aBusyStoreWithoutADeviceIsCopiedAsItWasAtOneMoment").nextLong(), 2);
        Store store = open(Store.builder().memory(16_000_000).pageSize(4096).indexSize(64));
        AtomicBoolean stop = new AtomicBoolean();

        Task.inParallel(bank.tellers() + 1, thread -> {
            try (StoreSession session = store.openSession()) {
                if (thread == bank.tellers()) {
                    Task.await(() -> store.size() > 500);
                    IntStream.range(0, 4).forEach(number -> store.backup(directory.resolve("copy-" + number)));
                }
                for (int number = 1; thread < bank.tellers() && !stop.get(); number++) {
                    bank.transfer(session, thread, number);
                }
            } finally {
                stop.set(true);
            }
        });

        for (int number = 0; number < 4; number++) {
            int[] transfers = bank.audit(open(small().directory(directory.resolve("copy-" + number))));
            assertThat(IntStream.of(transfers).sum()).isPositive();
        }
    }

    @Test
    void aBackupIsAStoreOfItsOwn() {
        Records records = new Records(3000, 1000);
        Store store = open(small().directory(directory.resolve("store")));
        records.writeTo(store.keyspace("named"));

        store.backup(directory.resolve("new/copy"));
        store.keyspace("named").clear();
        try (Store copy = Store.open(directory.resolve("new/copy"))) {
            records.checkAllIn(copy.keyspace("named"));
            records.rewritten().writeTo(copy.keyspace("named"));
        }

        records.rewritten()
                .checkAllIn(
                        open(small().directory(directory.resolve("new/copy"))).keyspace("named"));
        assertThat(store.stats().keys()).isZero();
    }

    @Test
    void aTargetThatHoldsAStoreOrCannotBeWrittenIsRefusedAndNothingIsHarmed() throws IOException {
        Records records = new Records(100, 1000);
        Path own = directory.resolve("store");
        Path taken = directory.resolve("taken");
        Path file = Files.createFile(directory.resolve("file"));
        Store store = open(small().directory(own));
        records.writeTo(store);
        store.backup(taken);
        records.rewritten().writeTo(store);

        for (Path target : new Path[] {own, taken, file, file.resolve("below")}) {
            assertThatExceptionOfType(StorageException.class)
                    .isThrownBy(() -> store.backup(target))
                    .withMessageContaining(target.startsWith(file) ? file.toString() : target.toString());
        }

        assertThat(store.stats().failure()).isEmpty();
        records.checkAllIn(open(small().directory(taken)));
        store.close();
        records.rewritten().checkAllIn(open(small().directory(own)));
    }
}
