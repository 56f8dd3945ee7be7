package dev.pyrope.internal.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Keyspace;
import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.Value;
import dev.pyrope.Watch;
import dev.pyrope.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** One seed's operations, applied to a store and to a map for each keyspace. */
final class ModelRun {
    private static final int KEYSPACES = 3;
    private static final int KEYS = 900;

    /** All that a key holds. Each character is one byte. */
    private record Item(String bytes, long expiresAt, long etag) {
        static Item of(Value value) {
            return new Item(new String(value.toByteArray(), ISO_8859_1), value.expiresAt(), value.etag());
        }

        void describe(Shape shape) {
            shape.length(bytes.length()).expiresAt(expiresAt).etag(etag);
        }

        void fill(MutableValue value) {
            value.putBytes(0, slice(bytes));
        }
    }

    private final SplittableRandom random;
    private final SteppedStore stepped;
    private final StoreSession session;
    private final List<Keyspace> keyspaces = new ArrayList<>();
    private final List<Map<String, Item>> models = new ArrayList<>();
    private final List<String> keys = new ArrayList<>();
    private int selected;

    ModelRun(long seed, SteppedStore stepped) {
        this.stepped = stepped;
        random = new SplittableRandom(seed);
        session = stepped.store.openSession();
        for (int i = 0; i < KEYSPACES; i++) {
            keyspaces.add(stepped.store.keyspace(Integer.toString(i)));
            models.add(new HashMap<>());
        }
        Set<String> distinct = new HashSet<>();
        while (keys.size() < KEYS) {
            String key = noise(random.nextInt(30) == 0 ? random.nextInt(1010, 1040) : random.nextInt(35));
            if (distinct.add(key)) {
                keys.add(key);
            }
        }
    }

    void operate() {
        select(random.nextInt(KEYSPACES));
        int choice = random.nextInt(5000);
        if (choice == 0) {
            session.clear();
            model().clear();
        } else if (choice < 3) {
            int other = random.nextInt(KEYSPACES);
            session.swap(keyspaces.get(other));
            Collections.swap(models, selected, other);
        } else if (choice < 5) {
            checkEverything();
        } else if (choice < 15) {
            scanWhileWriting();
        } else if (choice < 150) {
            transactUnlessChanged();
        } else if (choice < 250) {
            stepped.now += random.nextInt(20);
        } else if (choice < 400) {
            stepBackgroundWork();
        } else {
            operateOn(anyKey());
        }
    }

    void checkEverything() {
        stepped.compactAll();
        for (int i = 0; i < KEYSPACES; i++) {
            select(i);
            model().values().removeIf(this::hasExpired);
            Map<String, Item> scanned = new HashMap<>();
            long cursor = 0;
            do {
                cursor = session.scan(cursor, 100, (key, value) -> scanned.put(text(key), Item.of(value)));
            } while (cursor != 0);
            assertThat(scanned).isEqualTo(model());
            assertThat(session.size()).isEqualTo(model().size());
            assertThat(keyspaces.get(i).expiringSize())
                    .isEqualTo(model().values().stream()
                            .filter(item -> item.expiresAt != Value.NO_EXPIRY)
                            .count());
        }
    }

    /** Returns whether the key was changed. */
    private boolean operateOn(String key) {
        Item old = expected(key);
        Item next = anyItem(old);
        switch (random.nextInt(7)) {
            case 0, 1 -> {
                Item[] found = {null};
                assertThat(session.read(slice(key), value -> found[0] = Item.of(value)))
                        .isEqualTo(old != null);
                assertThat(found[0]).isEqualTo(old);
                return false;
            }
            case 2 -> {
                assertThat(session.delete(slice(key))).isEqualTo(old != null);
                model().remove(key);
                return old != null;
            }
            case 3 -> {
                session.upsert(slice(key), slice(next.bytes), next.expiresAt);
                model().put(key, new Item(next.bytes, next.expiresAt, Value.NO_ETAG));
            }
            case 4 -> {
                session.upsert(slice(key), new Write(next));
                model().put(key, next);
            }
            default -> {
                assertThat(session.modify(slice(key), new Replace(old, next))).isTrue();
                model().put(key, next);
            }
        }
        return true;
    }

    private void scanWhileWriting() {
        model().values().removeIf(this::hasExpired);
        Set<String> throughout = new HashSet<>(model().keySet());
        Set<String> visited = new HashSet<>();
        long cursor = 0;
        do {
            cursor = session.scan(cursor, 10, (key, value) -> {
                assertThat(visited.add(text(key))).as("visited once").isTrue();
                assertThat(Item.of(value)).isEqualTo(expected(text(key)));
            });
            String key = anyKey();
            operateOn(key);
            throughout.removeIf(present -> expected(present) == null);
            stepBackgroundWork();
        } while (cursor != 0);
        throughout.removeAll(visited);
        assertThat(throughout).isEmpty();
    }

    private void transactUnlessChanged() {
        String watched = anyKey();
        String first = anyKey();
        String second = anyKey();
        try (Watch watch = session.newWatch()) {
            session.watch(watch, slice(watched));
            boolean existed = expected(watched) != null;
            String touched = random.nextBoolean() ? watched : anyKey();
            boolean changed = operateOn(touched) && touched.equals(watched);
            stepped.now += random.nextInt(3);
            stepBackgroundWork();
            changed |= existed && expected(watched) == null;
            boolean ran = session.transaction()
                    .writes(slice(first))
                    .writes(slice(second))
                    .unlessChanged(watch)
                    .run(() -> {
                        operateOn(first);
                        operateOn(second);
                        operateOn(first);
                    });
            assertThat(ran).isEqualTo(!changed);
        }
    }

    private void stepBackgroundWork() {
        if (random.nextBoolean()) {
            stepped.step();
        } else {
            stepped.stepCompaction();
        }
    }

    private void select(int keyspace) {
        selected = keyspace;
        session.select(keyspaces.get(keyspace));
    }

    private Map<String, Item> model() {
        return models.get(selected);
    }

    private Item expected(String key) {
        Item item = model().get(key);
        return item == null || hasExpired(item) ? null : item;
    }

    private boolean hasExpired(Item item) {
        return item.expiresAt != Value.NO_EXPIRY && stepped.now > item.expiresAt;
    }

    /** Half of the choices are among a few keys, so that one key is often changed twice within a phase. */
    private String anyKey() {
        return keys.get(random.nextInt(random.nextBoolean() ? 20 : KEYS));
    }

    private Item anyItem(Item old) {
        int length = switch (random.nextInt(20)) {
            case 0 -> random.nextInt(10_000);
            case 1, 2, 3 -> random.nextInt(180, 280);
            case 4, 5, 6, 7 -> old == null ? 0 : Math.max(0, old.bytes.length() + random.nextInt(-9, 10));
            default -> random.nextInt(70);
        };
        long expiresAt = random.nextInt(4) == 0 ? stepped.now + random.nextInt(-2, 300) : Value.NO_EXPIRY;
        return new Item(noise(length), expiresAt, random.nextInt(5) == 0 ? random.nextLong() : Value.NO_ETAG);
    }

    private String noise(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return new String(bytes, ISO_8859_1);
    }

    private static Slice slice(String bytes) {
        return Slice.of(bytes.getBytes(ISO_8859_1));
    }

    private static String text(Slice slice) {
        return new String(slice.toByteArray(), ISO_8859_1);
    }

    private record Write(Item item) implements Writer {
        @Override
        public void shape(Shape shape) {
            item.describe(shape);
        }

        @Override
        public void initial(MutableValue value) {
            assertThat(Item.of(value)).isEqualTo(new Item("\0".repeat(item.bytes.length()), item.expiresAt, item.etag));
            item.fill(value);
        }
    }

    /** Checks what each step is shown, and stays in place where the record allows. */
    private record Replace(Item old, Item next) implements Modifier {
        @Override
        public boolean needsInitial(Shape shape) {
            assertThat(old).isNull();
            next.describe(shape);
            return true;
        }

        @Override
        public void initial(MutableValue value) {
            new Write(next).initial(value);
        }

        @Override
        public boolean inPlace(MutableValue value) {
            assertThat(Item.of(value)).isEqualTo(old);
            boolean addsOptional = (old.expiresAt == Value.NO_EXPIRY && next.expiresAt != Value.NO_EXPIRY)
                    || (old.etag == Value.NO_ETAG && next.etag != Value.NO_ETAG);
            if (addsOptional || !value.tryResize(next.bytes.length())) {
                return false;
            }
            assertThat(value.trySetExpiresAt(next.expiresAt) && value.trySetEtag(next.etag))
                    .isTrue();
            next.fill(value);
            return true;
        }

        @Override
        public boolean needsCopy(Value value, Shape shape) {
            assertThat(Item.of(value)).isEqualTo(old);
            next.describe(shape);
            return true;
        }

        @Override
        public void copy(Value previous, MutableValue value) {
            initial(value);
            assertThat(Item.of(previous)).isEqualTo(old);
        }

        @Override
        public void after(Value value) {
            assertThat(Item.of(value)).isEqualTo(next);
        }
    }
}
