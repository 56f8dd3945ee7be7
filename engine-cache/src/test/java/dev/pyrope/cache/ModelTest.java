package dev.pyrope.cache;

import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.seeded;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.StoreFullException;
import dev.pyrope.Value;
import dev.pyrope.testing.Data;
import dev.pyrope.testing.Stamp;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random operations beside a map. A key has its latest value or, if it may have been evicted or has expired, none. */
class ModelTest extends CacheFixture {
    private record Entry(Stamp stamp, long expiresAt) {}

    private final Map<Integer, Entry> model = new HashMap<>();

    @ParameterizedTest(name = "evicts: {0}")
    @ValueSource(booleans = {false, true})
    void aKeyHasItsLatestValue(boolean evicts) {
        open(evicts);
        SplittableRandom random = seeded("cache model");
        int sizeBits = 8;
        for (int step = 0; step < 400_000; step++) {
            sizeBits = step % 50_000 == 0 ? random.nextInt(4, 15) : sizeBits;
            int number = random.nextInt(1 << random.nextInt(4, 18));
            int choice = random.nextInt(100);
            if (choice < 55) {
                int length = Stamp.MIN_LENGTH + random.nextInt(1 << (random.nextInt(3000) == 0 ? 20 : sizeBits));
                long expiresAt = random.nextInt(4) == 0 ? clock.millis() + random.nextInt(5000) : Value.NO_EXPIRY;
                upsert(new Entry(new Stamp(number, step, length), expiresAt), evicts);
            } else if (choice < 65) {
                assertPresence(number, session.delete(key(number)), evicts);
                model.remove(number);
            } else if (choice < 66) {
                clock.advance(random.nextInt(20));
            } else {
                check(number, evicts);
            }
        }
        model.keySet().forEach(number -> check(number, evicts));
    }

    private void upsert(Entry entry, boolean evicts) {
        try {
            session.upsert(key(entry.stamp.owner()), entry.stamp.toSlice(), entry.expiresAt);
            model.put(entry.stamp.owner(), entry);
            check(entry.stamp.owner(), false);
        } catch (StoreFullException e) {
            assertThat(evicts).isFalse();
        }
    }

    private void check(int number, boolean mayBeEvicted) {
        Entry found =
                Data.inspect(session, key(number), value -> new Entry(Stamp.verify(number, value), value.expiresAt()));
        assertPresence(number, found != null, mayBeEvicted);
        if (found != null && !found.equals(model.get(number))) {
            throw new AssertionError(found + " is not " + model.get(number));
        }
    }

    private void assertPresence(int number, boolean isFound, boolean mayBeEvicted) {
        Entry entry = model.get(number);
        boolean isLive = entry != null && (entry.expiresAt == Value.NO_EXPIRY || clock.millis() <= entry.expiresAt);
        if (isFound ? !isLive : isLive && !mayBeEvicted) {
            throw new AssertionError("Key " + number + (isFound ? " is there, against " : " is lost: ") + entry);
        }
    }
}
