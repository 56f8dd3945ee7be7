package dev.pyrope.durability;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.put;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Durability;
import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.Transaction;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.testing.Task;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Work that is under way as a checkpoint cuts the log. */
class StraddlingTest extends DeviceFixture {
    @ParameterizedTest
    @ValueSource(ints = {10, 500})
    void aTransactionOfAnySizeIsSavedWholeAndTheCheckpointStaysSmall(int count) throws IOException {
        Store store = open(onFaultyDisk(Durability.NONE).memory(16 * MIB));
        StoreSession session = store.openSession();
        Records records = new Records(count, 10_000);
        Transaction transaction = session.transaction();
        for (int number = 0; number < count; number++) {
            transaction.writes(key(number));
        }
        List<Task<?>> checkpoint = new ArrayList<>();

        transaction.run(() -> {
            put(session, key(0), "before the cut");
            checkpoint.add(Task.run(store::checkpoint).assertWaiting());
            for (int number = 0; number < count; number++) {
                session.upsert(key(number), Slice.of(records.value(number)));
            }
        });
        checkpoint.get(0).join();

        records.checkAllIn(afterPowerLoss());
        for (String segment : disk.segments()) {
            assertThat(FileKind.CHECKPOINT.names(segment) ? disk.size(segment) : 0)
                    .isLessThan(MIB);
        }
    }

    @Test
    void keyspacesThatAreMadeDuringCheckpointsKeepTheirFirstKeys() {
        Store store = open(onFaultyDisk(Durability.BACKGROUND_SYNC));
        Task<?> maker = Task.run(() -> {
            for (int number = 0; number < 2000; number++) {
                store.keyspace("made " + number).upsert(key(0).array(), key(0).array());
            }
        });

        do {
            store.checkpoint();
            try (Store recovered = afterPowerLoss()) {
                long keys = recovered.stats().keys();
                for (int number = 0; number <= keys; number++) {
                    assertThat(recovered.keyspace("made " + number).read(key(0).array()) != null)
                            .isEqualTo(number < keys);
                }
            }
        } while (!maker.isDone());
        maker.join();
    }
}
