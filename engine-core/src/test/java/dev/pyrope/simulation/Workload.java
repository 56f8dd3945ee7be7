package dev.pyrope.simulation;

import dev.pyrope.KeyBatch;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.Transaction;
import dev.pyrope.Value;
import dev.pyrope.simulation.Edit.Method;
import dev.pyrope.simulation.State.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;

/** Makes up what an application does. Each seed has its own mix of sizes, so that no one mix hides a fault. */
final class Workload {
    private static final int HOT_KEYS = 12;

    /** One atomic change. It is planned in full before it runs, because a fault may end it halfway. */
    record Change(Object description, State result, BiConsumer<Store, StoreSession> action) {}

    private final SplittableRandom random;
    private final Keys keys;
    private final int largeOneIn;
    private final int expiringOneIn;
    private final boolean isCompressible;
    private int keyspacesInUse = 1;
    private long now;

    Workload(Keys keys, SplittableRandom random) {
        this.keys = keys;
        this.random = random;
        largeOneIn = 8 << random.nextInt(4);
        expiringOneIn = 3 << random.nextInt(4);
        isCompressible = random.nextBoolean();
    }

    Change next(State state, long now) {
        this.now = now;
        int choice = random.nextInt(1000);
        if (choice < 4) {
            keyspacesInUse = Math.min(keyspacesInUse + 1, State.KEYSPACES);
        }
        if (choice < 2) {
            return clear(state);
        } else if (choice < 6) {
            return swap(state);
        } else if (choice < 16) {
            return exclusiveTransaction(state);
        } else if (choice < 26) {
            return prefetch(state);
        } else if (choice < 120) {
            return transaction(state);
        }
        return single(state, anyPlace());
    }

    /** An operation on one key, which a batch can repeat. */
    Change nextSingle(State state, long now) {
        this.now = now;
        return single(state, anyPlace());
    }

    private Change single(State state, Place place) {
        Edit edit = anyEdit(place, state.get(place, now));
        State result = edit.method() == Method.READ ? state : state.with(edit.place(), edit.next());
        return new Change(edit, result, (store, session) -> {
            session.select(State.keyspace(store, edit.place().keyspace()));
            edit.run(session, keys.get(edit.place().key()));
        });
    }

    private Change clear(State state) {
        int keyspace = random.nextInt(keyspacesInUse);
        return new Change("clear " + keyspace, state.cleared(keyspace), (store, session) -> {
            session.select(State.keyspace(store, keyspace));
            session.clear();
        });
    }

    private Change swap(State state) {
        int one = random.nextInt(keyspacesInUse);
        int other = random.nextInt(State.KEYSPACES);
        return new Change("swap " + one + " and " + other, state.swapped(one, other), (store, session) -> {
            session.select(State.keyspace(store, one));
            session.swap(State.keyspace(store, other));
        });
    }

    private Change prefetch(State state) {
        List<Place> places = anyPlaces(random.nextInt(40));
        return new Change("prefetch", state, (store, session) -> {
            KeyBatch batch = session.newKeyBatch();
            for (Place place : places) {
                session.select(State.keyspace(store, place.keyspace()));
                batch.add(keys.get(place.key()));
            }
            session.prefetch(batch);
        });
    }

    private Change transaction(State state) {
        List<Place> places = anyPlaces(random.nextInt(1, 5));
        List<Change> parts = new ArrayList<>();
        State result = state;
        for (int left = random.nextInt(2, 7); left > 0; left--) {
            Change part = single(result, places.get(random.nextInt(places.size())));
            parts.add(part);
            result = part.result();
        }
        boolean reserves = random.nextBoolean();
        return new Change(describe(parts), result, (store, session) -> {
            Transaction transaction = session.transaction();
            for (Place place : places) {
                session.select(State.keyspace(store, place.keyspace()));
                transaction.writes(keys.get(place.key()));
            }
            if (reserves) {
                transaction.reserve(parts.size(), 1000);
            }
            transaction.run(() -> parts.forEach(part -> part.action().accept(store, session)));
        });
    }

    private Change exclusiveTransaction(State state) {
        List<Change> parts = new ArrayList<>();
        State result = state;
        for (int left = random.nextInt(2, 30); left > 0; left--) {
            Change part = switch (random.nextInt(100)) {
                case 0 -> clear(result);
                case 1, 2, 3 -> swap(result);
                default -> single(result, anyPlace());
            };
            parts.add(part);
            result = part.result();
        }
        return new Change(
                List.of("exclusive", describe(parts)),
                result,
                (store, session) -> session.transaction()
                        .exclusive()
                        .run(() -> parts.forEach(part -> part.action().accept(store, session))));
    }

    private static List<Object> describe(List<Change> parts) {
        return parts.stream().map(Change::description).toList();
    }

    private Edit anyEdit(Place place, Item old) {
        return switch (random.nextInt(20)) {
            case 0, 1, 2 -> new Edit(Method.READ, place, old, old);
            case 3, 4 -> new Edit(Method.DELETE, place, old, null);
            case 5 -> new Edit(Method.MODIFY, place, old, null);
            case 6, 7, 8, 9 -> new Edit(Method.UPSERT, place, old, new Item(anyBytes(), anyExpiry(), Value.NO_ETAG));
            case 10, 11 -> new Edit(Method.WRITE, place, old, anyItem());
            case 12 -> new Edit(Method.MODIFY_AND_THROW, place, old, revised(old));
            default -> new Edit(Method.MODIFY, place, old, revised(old));
        };
    }

    private Item revised(Item old) {
        if (old == null) {
            return anyItem();
        }
        return switch (random.nextInt(10)) {
            case 0 -> anyItem();
            case 1 -> new Item(old.content(), random.nextBoolean() ? Value.NO_EXPIRY : later(), old.etag());
            case 2 -> new Item(old.content(), old.expiresAt(), random.nextInt(3));
            case 3 -> old.withBytes(Arrays.copyOf(old.bytes(), Math.max(0, old.length() + random.nextInt(-40, 20))));
            case 4, 5 -> {
                byte[] longer = Arrays.copyOf(old.bytes(), old.length() + random.nextInt(1, 30));
                yield old.withBytes(changed(longer, old.length(), longer.length));
            }
            default -> {
                int from = random.nextInt(old.length() + 1);
                int to = Math.min(old.length(), from + (1 << random.nextInt(6)));
                yield old.withBytes(changed(old.bytes().clone(), from, to));
            }
        };
    }

    private byte[] changed(byte[] bytes, int from, int to) {
        for (int at = from; at < to; at++) {
            bytes[at] = (byte) (bytes[at] + random.nextInt(1, 256));
        }
        return bytes;
    }

    private Item anyItem() {
        return new Item(anyBytes(), anyExpiry(), random.nextInt(4) == 0 ? random.nextLong() : Value.NO_ETAG);
    }

    private byte[] anyBytes() {
        int limit = random.nextInt(largeOneIn) == 0 ? 12_000 : random.nextBoolean() ? 2000 : 70;
        byte[] bytes = new byte[random.nextInt(limit)];
        random.nextBytes(bytes);
        if (isCompressible) {
            Arrays.fill(bytes, bytes.length / 3, bytes.length, (byte) bytes.length);
        }
        return bytes;
    }

    private long anyExpiry() {
        return random.nextInt(expiringOneIn) == 0 ? later() : Value.NO_EXPIRY;
    }

    /** From just past to a quarter of an hour away. */
    private long later() {
        return now - 2 + random.nextInt(1 << random.nextInt(3, 21));
    }

    private List<Place> anyPlaces(int count) {
        List<Place> places = new ArrayList<>();
        while (places.size() < count) {
            places.add(anyPlace());
        }
        return places;
    }

    private Place anyPlace() {
        int key = random.nextInt(random.nextInt(3) == 0 ? HOT_KEYS : keys.count());
        return new Place(random.nextBoolean() ? 0 : random.nextInt(keyspacesInUse), key);
    }
}
