package dev.pyrope.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.pyrope.Store;
import dev.pyrope.StoreFullException;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.log.HybridLog;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What writes do to records that compaction has made read-only and not yet moved. */
class ReadOnlyRegionTest {
    private final SteppedStore stepped = new SteppedStore(1, builder -> builder);
    private final Store store = stepped.store;
    private final HybridLog log = stepped.engine.log();

    @AfterEach
    void close() {
        stepped.close();
    }

    @Test
    void aMutableRecordIsUpdatedInPlaceAndAReadOnlyOneIsCopied() {
        store.upsert(key(1), bytes("one"));
        long tail = log.tail();
        store.upsert(key(1), bytes("two"));
        assertThat(log.tail()).isEqualTo(tail);

        sealOldest();
        store.upsert(key(1), bytes("six"));
        assertThat(log.tail()).isGreaterThan(log.readOnly());
        stepped.compactAll();
        assertThat(store.read(key(1))).isEqualTo(bytes("six"));
    }

    @Test
    void aTombstoneHidesAReadOnlyRecordAndIsRevivedInItsChain() {
        store.upsert(key(1), bytes("old"));
        sealOldest();
        store.upsert(key(1), bytes("newer"));
        long tail = log.tail();
        assertThat(store.delete(key(1))).isTrue();
        assertThat(store.read(key(1))).isNull();

        store.upsert(key(1), bytes("back"));
        assertThat(log.tail()).isEqualTo(tail);
        assertThat(store.stats().reusedRecords()).isOne();
        assertThat(store.read(key(1))).isEqualTo(bytes("back"));
    }

    @Test
    void aFullStoreDeletesEveryReadOnlyRecord() {
        List<byte[]> keys = new ArrayList<>();
        assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> {
            while (true) {
                byte[] key = String.format("%0200d", keys.size()).getBytes(UTF_8);
                store.upsert(key, new byte[0]);
                keys.add(key);
                stepped.step();
            }
        });
        sealOldest();
        assertThat(keys).allMatch(store::delete);
        assertThat(store.size()).isZero();
    }

    @Test
    void bothHalvesOfASplitChainReachItsReadOnlyRecords() {
        try (SteppedStore crowded = new SteppedStore(2, builder -> builder.indexMaxSize(512))) {
            for (int i = 0; i < 500; i++) {
                crowded.store.upsert(key(i), key(i));
            }
            crowded.stepCompaction();
            while (crowded.step() != Progress.IDLE) {
                List<String> scanned = new ArrayList<>();
                crowded.store.scan((key, value) -> scanned.add(new String(key, UTF_8)));
                assertThat(scanned).hasSize(500).doesNotHaveDuplicates();
                assertThat(scanned).allMatch(key -> crowded.store.read(bytes(key)) != null);
            }
            assertThat(crowded.store.stats().indexGrowths()).isPositive();
        }
    }

    private void sealOldest() {
        stepped.stepCompaction();
        assertThat(log.readOnly()).isGreaterThan(log.begin());
    }

    private static byte[] key(int number) {
        return bytes("key" + number);
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }
}
