package dev.pyrope.durability;

import static dev.pyrope.internal.store.StoreInternals.openWithoutThreads;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.noise;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Durability;
import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.testing.Task;
import java.io.File;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Files shrink by themselves when the data does, and saving costs what has changed. */
class DiskSpaceTest extends DeviceFixture {
    private final Records records = new Records(4000, 1000);

    @ParameterizedTest
    @EnumSource(names = {"NONE", "CHECKPOINTS", "BACKGROUND_SYNC"})
    void rewritesLeaveAtMostTwoAndAHalfTimesTheData(Durability mode) {
        Store store = open(onFiles().durability(mode));
        Records latest = records;
        records.writeTo(store);
        for (int round = 0; round < 3; round++) {
            latest = latest.rewritten();
            latest.writeTo(store);
        }

        awaitFilesOfAtMost(records.bytes() * 5 / 2);

        latest.checkAllIn(store);
    }

    @Test
    void transactionsThatOutrunCompactionDoTheirShareOfIt() {
        try (Store store = openWithoutThreads(onFiles().durability(Durability.NONE), 1)) {
            StoreSession session = store.openSession();
            for (int write = 0; write < 6 * records.count(); write++) {
                Slice key = key(write % records.count());
                session.transaction().writes(key).run(() -> session.upsert(key, Slice.of(records.value(0))));
            }
            store.checkpoint();

            assertThat(sizeOfFiles()).isLessThan(3 * records.bytes());
        }
    }

    @Test
    void aValueThatNoLongerFitsInMemoryDoesNotStopCompaction() {
        byte[] huge = noise(1, 2 * MEMORY);
        try (Store store =
                onFiles().memory(16 * MEMORY).indexMaxSize(MEMORY / 8).open()) {
            store.keyspace("huge").upsert(key(0).array(), huge);
            records.writeTo(store);
            records.writeTo(store.keyspace("garbage"));
            store.keyspace("garbage").clear();
        }
        Store store = open(onFiles());

        for (int round = 0; round < 5; round++) {
            records.writeTo(store);
        }

        awaitFilesOfAtMost((records.bytes() + huge.length) * 5 / 2);
        assertThat(store.keyspace("huge").read(key(0).array())).isEqualTo(huge);
    }

    @Test
    void deletedKeysGiveTheirSpaceBackAndStayDeleted() {
        Store store = open(onFiles());
        records.writeTo(store);
        store.checkpoint();

        Records left = new Records(400, 1000);
        for (int number = left.count(); number < records.count(); number++) {
            assertThat(store.delete(key(number).array())).isTrue();
        }

        awaitFilesOfAtMost(records.bytes() / 2);
        store.close();
        left.checkAllIn(open(onFiles()));
    }

    @Test
    void aClearedKeyspaceGivesItsSpaceBack() {
        Store store = open(onFiles());
        Records left = new Records(100, 1000);
        left.writeTo(store);
        records.writeTo(store.keyspace("cleared"));
        store.checkpoint();

        store.keyspace("cleared").clear();

        awaitFilesOfAtMost(records.bytes() / 3);
        left.checkAllIn(store);
    }

    @Test
    void coldKeysExpireAndGiveTheirSpaceBackThoughNobodyReadsThem() {
        try (Store store = onFiles().open()) {
            records.writeTo(store, clock.millis() + Duration.ofHours(1).toMillis());
        }
        Store store = open(onFiles());
        assertThat(store.size()).isEqualTo(records.count());

        clock.advance(Duration.ofHours(2));

        awaitFilesOfAtMost(records.bytes() / 3);
        Task.await(() -> store.size() == 0);
        assertThat(store.stats().liveBytes()).isZero();
    }

    @Test
    void theOperationLogStaysShortThoughTheDataNeverGrows() {
        Store store = open(onFiles());
        Records few = new Records(100, 1000);

        for (int round = 0; round < 100; round++) {
            few.writeTo(store);
        }

        awaitFilesOfAtMost(100 * few.bytes() / 4);
        assertThat(store.stats().checkpoints()).isPositive();
    }

    @Test
    void aSecondCheckpointWritesLittleMoreThanHasChanged() {
        Store store = open(onFiles().memory(64 << 20).durability(Durability.NONE));
        Records many = new Records(100_000, 20);
        many.writeTo(store);
        store.checkpoint();
        long first = device.bytesWritten();
        assertThat(store.stats().unsavedChanges()).isZero();

        new Records(many.count() / 100, 20, 1).writeTo(store);
        assertThat(store.stats().unsavedChanges()).isEqualTo(many.count() / 100);
        store.checkpoint();

        assertThat(device.bytesWritten() - first).isBetween(many.bytes() / 100, first / 30);
        assertThat(store.stats().lastCheckpoint()).contains(clock.instant());
        assertThat(store.stats().deviceBytes()).isEqualTo(sizeOfFiles());
    }

    private void awaitFilesOfAtMost(long bytes) {
        Task.await(() -> {
            clock.advance(100);
            return sizeOfFiles() <= bytes;
        });
    }

    /** A file that is deleted meanwhile counts as empty. */
    private long sizeOfFiles() {
        return Arrays.stream(directory.toFile().listFiles())
                .mapToLong(File::length)
                .sum();
    }
}
