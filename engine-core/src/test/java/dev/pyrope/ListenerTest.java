package dev.pyrope;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.noise;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.text;
import static dev.pyrope.testing.Data.textAt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.internal.store.StoreInternals;
import dev.pyrope.testing.Logs;
import dev.pyrope.testing.ManualClock;
import dev.pyrope.testing.Tape;
import dev.pyrope.testing.Task;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ListenerTest {
    private static final Slice KEY = Slice.of("a key that is longer than thirty-two bytes, and ends here");

    private final ManualClock clock = new ManualClock();
    private final List<String> heard = Collections.synchronizedList(new ArrayList<>());
    private final ChangeListener listener = new ChangeListener() {
        @Override
        public void onChange(KeyChange change) {
            String type = change.type() == null ? "" : " " + change.type().name();
            heard.add(change.kind() + " " + change.keyspace() + " " + text(change.key()) + type);
        }

        @Override
        public void onClear(String keyspace) {
            heard.add("clear " + keyspace);
        }

        @Override
        public void onSwap(String keyspace, String other) {
            heard.add("swap " + keyspace + " " + other);
        }
    };

    @AutoClose
    private final Store store =
            Store.builder().memory(16 * MIB).clock(clock).objectType(Tape.TYPE).open();

    private final StoreSession session = store.openSession();

    @Test
    void itHearsOfEachChangeInOrderUntilItIsRemoved() {
        store.addListener(listener);
        put(session, KEY, "one");
        put(session, KEY, "two");
        session.changeExpiry(KEY, old -> 1);
        Tape.append(session, key(1), noise(1, 3));
        session.swap(store.keyspace("b"));
        session.select(store.keyspace("b"));
        session.delete(key(1));
        session.clear();
        store.removeListener(listener);
        put(session, KEY, "unheard");

        assertThat(heard)
                .containsExactly(
                        "CREATED 0 " + KEY,
                        "UPDATED 0 " + KEY,
                        "DELETED 0 " + KEY,
                        "CREATED 0 key:1 tape",
                        "swap 0 b",
                        "DELETED b key:1",
                        "clear b");
    }

    @Test
    void itHearsOfKeysThatExpireUnreadOrAreEvicted() {
        session.upsert(key(1), KEY, clock.millis());
        put(session, key(2), "victim");
        store.addListener(listener);
        clock.advance(1);
        Task.await(() -> heard.size() == 1);
        store.setDataLimit(1, EvictionPolicy.RANDOM);
        Task.await(() -> heard.size() == 2);
        assertThat(heard).containsExactly("EXPIRED 0 key:1", "EVICTED 0 key:2");
    }

    @Test
    void whileNothingIsReclaimedAnExpiredKeyIsAbsentButStays() {
        session.upsert(key(1), KEY, clock.millis());
        store.setReclaiming(false);
        clock.advance(1);
        assertThat(textAt(session, key(1))).isNull();
        StoreInternals.stepMemory(store);
        StoreInternals.stepMemory(store);
        assertThat(store.size()).isOne();
        store.setReclaiming(true);
        Task.await(() -> store.size() == 0);
    }

    @Test
    void oneThatCallsIntoTheStoreFailsAloneAndIsLogged() {
        try (Logs logs = new Logs()) {
            store.addListener(change -> store.read(change.key()));
            store.addListener(listener);
            put(session, key(1), "kept");
            assertThat(textAt(session, key(1))).isEqualTo("kept");
            assertThat(heard).hasSize(1);
            assertThat(logs.messages()).singleElement().asString().contains("listener");
        }
    }
}
