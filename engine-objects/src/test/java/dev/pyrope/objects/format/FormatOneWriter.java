package dev.pyrope.objects.format;

import static dev.pyrope.objects.CollectionType.HASH;
import static dev.pyrope.objects.CollectionType.LIST;
import static dev.pyrope.objects.CollectionType.SET;
import static dev.pyrope.objects.CollectionType.SORTED_SET;
import static dev.pyrope.objects.CollectionType.STREAM;

import dev.pyrope.Keyspace;
import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.Value;
import dev.pyrope.objects.HyperLogLogs;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.objects.StreamConsumer;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Wrote the directory {@code collections-format-1} among the test resources, which {@link FormatOneTest} reads. That directory is
 * never written again: a later format gets one of its own.
 *
 * <p>Three keyspaces get the same collections, of every layout, and then the same changes, with every operation. They
 * differ in when the checkpoint is taken.
 */
final class FormatOneWriter {
    static final long NOW = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
    static final long DAY = Duration.ofDays(1).toMillis();
    static final List<String> KEYSPACES = List.of("checkpointed", "changed since", "logged");

    /** Enough members for a table of two pages, and a tree of several leaves. */
    static final int MANY = 160;

    /** Has a list's chunk to itself, and lies apart in a table. */
    static final String LONG = "long".repeat(1100);

    private static final AtomicLong CLOCK = new AtomicLong(NOW);

    private final Keyspace keyspace;
    private final StoreSession session;

    private FormatOneWriter(Keyspace keyspace) {
        this.keyspace = keyspace;
        session = keyspace.openSession();
    }

    /** Takes a directory to work in, and the one to make. */
    public static void main(String[] arguments) throws IOException {
        Path work = Path.of(arguments[0]);
        try (Store store = Store.builder()
                .directory(work)
                .memory(16 << 20)
                .clock(() -> Instant.ofEpochMilli(CLOCK.get()))
                .open()) {
            List<FormatOneWriter> writers = KEYSPACES.stream()
                    .map(name -> new FormatOneWriter(store.keyspace(name)))
                    .toList();
            writers.get(0).create();
            writers.get(0).change();
            writers.get(1).create();
            store.checkpoint();
            writers.get(1).change();
            writers.get(2).create();
            writers.get(2).change();
            store.sync();
            copy(work, Path.of(arguments[1]));
        }
    }

    static void copy(Path from, Path to) throws IOException {
        Files.createDirectories(to);
        try (Stream<Path> files = Files.list(from)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".pyrope")).toList()) {
                Files.copy(file, to.resolve(file.getFileName()));
            }
        }
    }

    /** The first fifty have lengths that take each path through the hash function. */
    static String name(int number) {
        return ".".repeat(number < 50 ? number : 0) + number;
    }

    private static Slice of(Object text) {
        return Slice.of(text.toString());
    }

    private void create() {
        LIST.update(
                session,
                of("short list"),
                list -> Stream.of("a", "b", "", "c", "b").forEach(text -> list.addLast(of(text))));
        LIST.update(
                session,
                of("list"),
                list -> Stream.of("first", LONG, "x".repeat(200), "last").forEach(text -> list.addLast(of(text))));

        addAll("integers", Stream.of(7, -70_000, 300));
        addAll("packed set", Stream.of("b", 1, ""));
        addAll("listed set", Stream.of("b", "x".repeat(65)));
        addAll("set", IntStream.range(0, 20).mapToObj(FormatOneWriter::name));
        addAll("refilled set", Stream.of("gone"));

        putAll("packed hash", 3, "v");
        putAll("listed hash", 3, "v".repeat(65));
        putAll("hash", 1, "v");
        putAll("hash", MANY, "v");
        putAll("renewed hash", 1, "v");
        putAll("expired hash", 1, "v");
        putAll("refilled hash", 2, "v");
        setExpiry("packed hash", 0, NOW + 2 * DAY);
        setExpiry("renewed hash", 0, NOW + DAY / 2);
        setExpiry("expired hash", 0, NOW + DAY / 2);
        setExpiry("refilled hash", 0, session.now());
        IntStream.range(10, MANY).forEach(number -> setExpiry("hash", number, NOW + 2 * DAY + number));

        SORTED_SET.update(session, of("packed board"), set -> {
            set.put(of("top"), Double.POSITIVE_INFINITY);
            set.put(of("gone"), 0);
        });
        SortedSetValue board = SORTED_SET.create();
        IntStream.range(0, MANY).forEach(number -> board.put(of(name(number)), number / 2.0));
        SORTED_SET.upsert(session, of("unmoved board"), board, NOW + 3 * DAY);

        STREAM.update(session, of("empty stream"), stream -> stream.setHistory(StreamId.MIN, 0, StreamId.MIN));
        STREAM.update(session, of("short stream"), stream -> stream.add(new StreamId(1, 1), List.of(of("f"), of("v"))));
        STREAM.update(session, of("stream"), stream -> stream.add(new StreamId(1, 0), List.of(of("f"), of(1)), 3, 0));
        HyperLogLogs.DEFAULT.add(session, of("sketch"), List.of(of("a"), of("b"), of("c")));
    }

    private void change() {
        CLOCK.addAndGet(10);
        LIST.update(session, of("short list"), list -> {
            list.removeEqual(0, 5, of("b"));
            list.set(0, of("A"));
        });
        LIST.update(session, of("list"), list -> {
            list.add(2, of("third"));
            list.removeRange(4, 5);
        });
        session.move(of("short list"), keyspace, of("moved list"));

        addAll("integers", Stream.of(Long.MIN_VALUE));
        SET.update(session, of("packed set"), set -> set.remove(of("b")));
        addAll("set", Stream.concat(IntStream.range(20, MANY).mapToObj(FormatOneWriter::name), Stream.of(LONG)));
        SET.update(session, of("refilled set"), set -> {
            set.pop(1, member -> {});
            set.add(of("new"));
        });
        changeHashes();

        SORTED_SET.update(session, of("packed board"), set -> {
            set.put(of("bottom"), -0.5);
            set.remove(of("gone"));
        });
        SORTED_SET.update(session, of("unmoved board"), set -> set.removeRange(150, MANY));
        session.move(of("unmoved board"), keyspace, of("board"));
        STREAM.update(session, of("stream"), FormatOneWriter::changeStream);
    }

    private void changeHashes() {
        HASH.update(session, of("packed hash"), hash -> hash.remove(of(name(1))));
        HASH.update(session, of("hash"), hash -> hash.put(of(name(0)), of(LONG)));
        setExpiry("hash", 1, NOW + DAY / 2);
        setExpiry("hash", 10, Value.NO_EXPIRY);
        setExpiry("renewed hash", 0, NOW + 2 * DAY);
        HASH.update(session, of("refilled hash"), hash -> {
            hash.remove(of(name(1)));
            hash.put(of("new"), of("v"));
        });
    }

    private static void changeStream(StreamValue stream) {
        for (int millis = 2; millis <= 8; millis++) {
            List<Slice> entry = millis == 5 ? List.of(of("own"), of(LONG)) : List.of(of("f"), of(millis));
            stream.add(new StreamId(millis, 0), entry, 3, 0);
        }
        stream.remove(new StreamId(7, 0));
        stream.trimToSize(6);
        stream.setHistory(new StreamId(9, 9), 20, new StreamId(7, 7));
        stream.addGroup(of("gone"));
        stream.removeGroup(of("gone"));
        StreamGroup group = stream.addGroup(of("group"));
        group.seek(new StreamId(2, 0), 2);
        group.addConsumer(of("gone"), NOW);
        StreamConsumer first = group.addConsumer(of("first"), NOW + 1);
        group.removeConsumer(of("gone"));
        first.deliver(3, true, (id, entry) -> {});
        first.deliver(1, false, (id, entry) -> {});
        group.addConsumer(of("second"), NOW + 2).claim(new StreamId(4, 0), NOW + 3, 5);
        group.acknowledge(new StreamId(3, 0));
    }

    private void addAll(String key, Stream<?> members) {
        SET.update(session, of(key), set -> members.forEach(member -> set.add(of(member))));
    }

    private void putAll(String key, int fields, String value) {
        HASH.update(
                session,
                of(key),
                hash -> IntStream.range(0, fields).forEach(number -> hash.put(of(name(number)), of(value))));
    }

    private void setExpiry(String key, int field, long expiresAt) {
        HASH.update(session, of(key), hash -> hash.setExpiry(of(name(field)), expiresAt));
    }
}
