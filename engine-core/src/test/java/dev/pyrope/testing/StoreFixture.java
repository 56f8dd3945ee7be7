package dev.pyrope.testing;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.put;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;

/** Gives each test a fresh store of the smallest budget, with tiny pages and a manual clock, and a session on it. */
public abstract class StoreFixture {
    protected final ManualClock clock = new ManualClock();
    protected final Store store = Layout.TINY.builder(16 * MIB).clock(clock).open();
    protected final StoreSession session = store.openSession();

    @AfterEach
    protected void closeStore() {
        store.close();
    }

    /** Starts the work on another thread, with a session of its own. */
    protected final Task<Object> elsewhere(Consumer<StoreSession> work) {
        StoreSession own = store.openSession();
        return Task.run(() -> {
            try (own) {
                work.accept(own);
            }
        });
    }

    /** Hangs if a lock, an epoch or the exclusive mode was leaked. */
    protected final void assertNothingIsHeld(Slice... keys) {
        elsewhere(other -> {
                    for (Slice key : keys) {
                        put(other, key, "free");
                    }
                    assertThat(other.transaction().exclusive().run(() -> {})).isTrue();
                })
                .join();
    }
}
