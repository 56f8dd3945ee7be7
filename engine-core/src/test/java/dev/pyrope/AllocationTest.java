package dev.pyrope;

import static dev.pyrope.testing.Data.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.pyrope.testing.Add;
import dev.pyrope.testing.Data;
import dev.pyrope.testing.Layout;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A session's operations put nothing on the heap. */
class AllocationTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final int KEYS = 1000;
    private static final int OPERATIONS = 20_000;
    private static final int MOST_ROUNDS = 200;

    private final Store store = Layout.DEFAULT.builder(64 * MIB).open();
    private final StoreSession session = store.openSession();
    private final Slice[] keys = IntStream.range(0, KEYS).mapToObj(Data::key).toArray(Slice[]::new);
    private final byte[] buffer = new byte[32];
    private final Slice value = Slice.of(buffer);
    private final Reader reader = found -> found.getBytes(0, buffer, 0, found.length());

    @BeforeEach
    void fill() {
        Arrays.stream(keys).forEach(key -> session.upsert(key, value));
    }

    @AfterEach
    void closeStore() {
        store.close();
    }

    @Test
    void read() {
        assertAllocatesNothing(key -> session.read(key, reader));
    }

    @Test
    void upsert() {
        assertAllocatesNothing(key -> session.upsert(key, value));
    }

    @Test
    void modify() {
        Modifier add = new Add(1);
        assertAllocatesNothing(key -> session.modify(key, add));
    }

    @Test
    void deleteAndInsertWithAnExpiry() {
        assertAllocatesNothing(key -> {
            session.delete(key);
            session.upsert(key, value, Long.MAX_VALUE);
        });
    }

    @Test
    void prefetchInABatch() {
        KeyBatch batch = session.newKeyBatch();
        Runnable body = () -> session.prefetch(batch);
        assertAllocatesNothing(key -> {
            batch.clear();
            batch.add(key).add(keys[0]);
            session.tryBatch(body, body);
        });
    }

    /** Linking and compiling allocate, so early rounds may too. What each operation allocates shows in every round. */
    private void assertAllocatesNothing(Consumer<Slice> operation) {
        assertThat(THREADS.isThreadAllocatedMemoryEnabled()).isTrue();
        long allocated = -1;
        for (int round = 0; round < MOST_ROUNDS && allocated != 0; round++) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < OPERATIONS; i++) {
                operation.accept(keys[i % KEYS]);
            }
            allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(allocated).as("bytes allocated by %d operations", OPERATIONS).isZero();
    }
}
