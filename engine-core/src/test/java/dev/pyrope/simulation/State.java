package dev.pyrope.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Keyspace;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.testing.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** What a store holds at one moment. It never changes. */
final class State {
    static final int KEYSPACES = 5;

    /** A key, by its number, in a keyspace. */
    record Place(int keyspace, int key) {}

    private final Item[][] items;

    private State(Item[][] items) {
        this.items = items;
    }

    static State empty(Keys keys) {
        return new State(new Item[KEYSPACES][keys.count()]);
    }

    static Keyspace keyspace(Store store, int number) {
        return store.keyspace(Integer.toString(number));
    }

    /** Scans a store, and checks that no key comes twice and that its counts agree with the scan. */
    static State scan(Store store, Keys keys) {
        State state = empty(keys);
        // Backwards, so that names are not first asked for in the order in which they were made.
        for (int number = KEYSPACES - 1; number >= 0; number--) {
            Keyspace keyspace = keyspace(store, number);
            Item[] found = state.items[number];
            try (StoreSession session = keyspace.openSession()) {
                long cursor = 0;
                do {
                    cursor = session.scan(cursor, 100, (key, value) -> {
                        int at = keys.numberOf(key);
                        if (found[at] != null) {
                            throw new AssertionError("A scan visited key " + at + " twice");
                        }
                        found[at] = value.type() == null ? Item.of(value) : Item.tape(new byte[1], value.expiresAt());
                    });
                } while (cursor != 0);
                for (int at = 0; at < found.length; at++) {
                    if (found[at] != null && found[at].isTape()) {
                        found[at] = found[at].withBytes(Tape.at(session, keys.get(at)));
                    }
                }
            }
            checkCounts(keyspace, found);
        }
        return state;
    }

    /** Null if the key is absent or has expired. */
    Item get(Place place, long now) {
        return unlessExpired(items[place.keyspace][place.key], now);
    }

    State with(Place place, Item item) {
        Item[][] next = items.clone();
        next[place.keyspace] = items[place.keyspace].clone();
        next[place.keyspace][place.key] = item;
        return new State(next);
    }

    State cleared(int keyspace) {
        Item[][] next = items.clone();
        next[keyspace] = new Item[items[keyspace].length];
        return new State(next);
    }

    State swapped(int one, int other) {
        Item[][] next = items.clone();
        next[one] = items[other];
        next[other] = items[one];
        return new State(next);
    }

    long size(long now) {
        return Arrays.stream(items)
                .flatMap(Arrays::stream)
                .filter(item -> unlessExpired(item, now) != null)
                .count();
    }

    /** The places where a reader would see a difference. */
    List<Place> differences(State other, long now) {
        List<Place> places = new ArrayList<>();
        for (int keyspace = 0; keyspace < KEYSPACES; keyspace++) {
            Item[] mine = items[keyspace];
            Item[] theirs = other.items[keyspace];
            for (int key = 0; mine != theirs && key < mine.length; key++) {
                if (!Objects.equals(unlessExpired(mine[key], now), unlessExpired(theirs[key], now))) {
                    places.add(new Place(keyspace, key));
                }
            }
        }
        return places;
    }

    private static Item unlessExpired(Item item, long now) {
        return item != null && item.expires() && now > item.expiresAt() ? null : item;
    }

    /** Expired keys count until they are reclaimed, so only the count of the keys without an expiry is exact. */
    private static void checkCounts(Keyspace keyspace, Item[] found) {
        long all = Arrays.stream(found).filter(Objects::nonNull).count();
        long expiring = Arrays.stream(found)
                .filter(item -> item != null && item.expires())
                .count();
        assertThat(keyspace.size() - keyspace.expiringSize())
                .as("keys without an expiry in keyspace %s", keyspace.name())
                .isEqualTo(all - expiring);
        assertThat(keyspace.expiringSize())
                .as("keys with an expiry in keyspace %s", keyspace.name())
                .isBetween(expiring, found.length - (all - expiring));
    }
}
