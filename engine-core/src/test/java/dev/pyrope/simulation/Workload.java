package dev.pyrope.simulation;

import static dev.pyrope.testing.Data.anyOf;
import static dev.pyrope.testing.Data.noise;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.KeyBatch;
import dev.pyrope.Keyspace;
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
    private final int tapeOneIn;
    private final boolean isCompressible;
    private int keyspacesInUse = 1;
    private long now;

    Workload(Keys keys, SplittableRandom random) {
        this.keys = keys;
        this.random = random;
        largeOneIn = 8 << random.nextInt(4);
        expiringOneIn = 3 << random.nextInt(4);
        tapeOneIn = 2 << random.nextInt(5);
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
        } else if (choice < 150) {
            return transfer(state);
        }
        return single(state, anyPlace());
    }

    /** An operation on one key, which a batch can repeat. */
    Change nextSingle(State state, long now) {
        this.now = now;
        return single(state, anyPlace());
    }

    private Change single(State state, Place place) {
        Item old = state.get(place, now);
        if ((old != null && old.isTape()) ? random.nextInt(8) > 0 : random.nextInt(tapeOneIn) == 0) {
            return onTape(state, place, anyTapeEdit(old));
        }
        Edit edit = anyEdit(place, old);
        State result = edit.method() == Method.READ ? state : state.with(edit.place(), edit.next());
        return new Change(edit, result, (store, session) -> {
            session.select(State.keyspace(store, edit.place().keyspace()));
            edit.run(session, keys.get(edit.place().key()));
        });
    }

    private Change onTape(State state, Place place, TapeEdit edit) {
        return new Change(List.of(place, edit), state.with(place, edit.next()), (store, session) -> {
            session.select(State.keyspace(store, place.keyspace()));
            edit.run(session, keys.get(place.key()));
        });
    }

    private Change transfer(State state) {
        Place from = anyPlace();
        Place to = anyPlace();
        boolean moves = random.nextInt(3) > 0;
        Item item = state.get(from, now);
        State result = item == null ? state : (moves ? state.with(from, null) : state).with(to, item);
        return new Change(List.of(moves ? "move" : "copy", from, to), result, (store, session) -> {
            session.select(State.keyspace(store, from.keyspace()));
            Keyspace target = State.keyspace(store, to.keyspace());
            boolean exists = moves
                    ? session.move(keys.get(from.key()), target, keys.get(to.key()))
                    : session.copy(keys.get(from.key()), target, keys.get(to.key()));
            assertThat(exists).isEqualTo(item != null);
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

    private TapeEdit anyTapeEdit(Item old) {
        int choice = random.nextInt(20);
        if (old == null && choice < 10) {
            return new TapeEdit(TapeEdit.Method.UPDATE, null, Item.tape(anyTape(), Value.NO_EXPIRY));
        } else if (old != null && choice < 2) {
            return new TapeEdit(
                    TapeEdit.Method.CHANGE_EXPIRY,
                    old,
                    old.withExpiry(random.nextBoolean() ? Value.NO_EXPIRY : later()));
        } else if (old == null || !old.isTape() || choice < 3) {
            return new TapeEdit(TapeEdit.Method.UPSERT, old, Item.tape(anyTape(), anyExpiry()));
        }
        return switch (choice) {
            case 3, 4, 5, 6, 7 -> new TapeEdit(TapeEdit.Method.READ, old, old);
            case 8 -> new TapeEdit(TapeEdit.Method.SHRINK, old, null);
            case 9 ->
                new TapeEdit(TapeEdit.Method.SHRINK, old, old.withBytes(Arrays.copyOf(old.bytes(), old.length() / 2)));
            case 10 -> new TapeEdit(TapeEdit.Method.UPDATE, old, old.withBytes(anyTape()));
            case 11 -> new TapeEdit(TapeEdit.Method.UPDATE_AND_THROW, old, withOtherBytes(old));
            default -> new TapeEdit(TapeEdit.Method.UPDATE, old, withOtherBytes(old));
        };
    }

    /** Often about as long as the longest that is packed. */
    private byte[] anyTape() {
        return noise(
                random.nextLong(),
                random.nextBoolean() ? random.nextInt(1700, 2400) : random.nextInt(1, 1 << random.nextInt(4, 14)));
    }

    /** Only a write that doesn't look at the old value works on a tape. */
    private Edit anyEdit(Place place, Item old) {
        return switch (old != null && old.isTape() ? anyOf(random, 3, 6, 10) : random.nextInt(20)) {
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
            case 1 -> old.withExpiry(random.nextBoolean() ? Value.NO_EXPIRY : later());
            case 2 -> new Item(old.bytes(), old.expiresAt(), random.nextInt(3));
            default -> withOtherBytes(old);
        };
    }

    private Item withOtherBytes(Item old) {
        return switch (random.nextInt(3, 10)) {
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
