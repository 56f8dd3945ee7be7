package dev.pyrope.objects.format;

import static dev.pyrope.objects.CollectionType.HASH;
import static dev.pyrope.objects.CollectionType.LIST;
import static dev.pyrope.objects.CollectionType.SET;
import static dev.pyrope.objects.CollectionType.SORTED_SET;
import static dev.pyrope.objects.CollectionType.STREAM;
import static dev.pyrope.objects.format.FormatOneWriter.DAY;
import static dev.pyrope.objects.format.FormatOneWriter.LONG;
import static dev.pyrope.objects.format.FormatOneWriter.MANY;
import static dev.pyrope.objects.format.FormatOneWriter.NOW;
import static dev.pyrope.objects.format.FormatOneWriter.name;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.Value;
import dev.pyrope.objects.HyperLogLogs;
import dev.pyrope.objects.StreamConsumer;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamId;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every release must open the directory that {@link FormatOneWriter} wrote, and a day later find exactly this in it. */
class FormatOneTest {
    @TempDir
    private Path directory;

    private StoreSession session;

    @BeforeEach
    void copyFixture() throws IOException, URISyntaxException {
        FormatOneWriter.copy(
                Path.of(getClass().getResource("/collections-format-1").toURI()), directory);
    }

    @Test
    void itOpensAndAgainAfterThat() {
        verify(builder -> builder.memory(16 << 20));
        verify(builder -> builder.memory(16 << 20));
    }

    @Test
    void itOpensWithOtherPagesAndASmallerIndex() {
        verify(builder -> builder.memory(32 << 20).pageSize(4096).indexMaxSize(32 << 10));
    }

    private void verify(UnaryOperator<Store.Builder> settings) {
        InstantSource nextDay = InstantSource.fixed(Instant.ofEpochMilli(NOW + DAY));
        try (Store store = settings.apply(Store.builder().directory(directory).clock(nextDay))
                .open()) {
            for (String name : FormatOneWriter.KEYSPACES) {
                try (StoreSession opened = store.keyspace(name).openSession()) {
                    session = opened;
                    verifyKeys();
                    verifyListsAndSets();
                    verifyHashes();
                    verifySortedSets();
                    verifyStreams();
                    assertThat(HyperLogLogs.DEFAULT.count(session, Slice.of("sketch")))
                            .isEqualTo(3);
                }
            }
        }
    }

    private void verifyKeys() {
        Map<String, Long> expiries = new HashMap<>();
        long cursor = 0;
        do {
            cursor = session.scan(cursor, 100, (key, value) -> expiries.put(key.toString(), value.expiresAt()));
        } while (cursor != 0);
        assertThat(expiries).hasSize(18).doesNotContainKeys("short list", "unmoved board", "expired hash");
        expiries.values().removeIf(time -> time == Value.NO_EXPIRY);
        assertThat(expiries).isEqualTo(Map.of("board", NOW + 3 * DAY));
    }

    private void verifyListsAndSets() {
        assertThat(list("moved list")).containsExactly("A", "", "c");
        assertThat(list("list")).containsExactly("first", LONG, "third", "x".repeat(200));
        assertThat(set("integers")).containsExactly("" + Long.MIN_VALUE, "-70000", "7", "300");
        assertThat(set("packed set")).containsExactly("1", "");
        assertThat(set("listed set")).containsExactly("b", "x".repeat(65));
        assertThat(set("refilled set")).containsExactly("new");
        assertThat(set("set"))
                .hasSize(MANY + 1)
                .contains(LONG)
                .containsAll(
                        IntStream.range(0, MANY).mapToObj(FormatOneWriter::name).toList());
    }

    private void verifyHashes() {
        assertThat(hash("packed hash")).containsExactly("0 v " + (NOW + 2 * DAY), "..2 v 0");
        String value = " " + "v".repeat(65) + " 0";
        assertThat(hash("listed hash")).containsExactly("0" + value, ".1" + value, "..2" + value);
        assertThat(hash("renewed hash")).containsExactly("0 v " + (NOW + 2 * DAY));
        assertThat(hash("refilled hash")).containsExactly("new v 0");
        List<String> fields = new ArrayList<>(List.of("0 " + LONG + " 0"));
        IntStream.range(2, MANY)
                .forEach(number -> fields.add(name(number) + " v " + (number <= 10 ? 0 : NOW + 2 * DAY + number)));
        assertThat(hash("hash")).containsExactlyInAnyOrderElementsOf(fields);
    }

    private void verifySortedSets() {
        assertThat(sortedSet("packed board")).containsExactly("0 bottom -0.5", "1 top Infinity");
        assertThat(sortedSet("board"))
                .isEqualTo(IntStream.range(0, 150)
                        .mapToObj(rank -> rank + " " + name(rank) + " " + rank / 2.0)
                        .toList());
    }

    private void verifyStreams() {
        assertThat(stream("empty stream")).containsExactly("0 blocks, 0 added up to 0-0, 0-0 removed");
        assertThat(stream("short stream")).containsExactly("1 blocks, 1 added up to 1-1, 0-0 removed", "1-1 [f, v]");
        assertThat(stream("stream"))
                .containsExactly(
                        "3 blocks, 20 added up to 9-9, 7-7 removed",
                        "2-0 [f, 2]",
                        "3-0 [f, 3]",
                        "4-0 [f, 4]",
                        "5-0 [own, " + LONG + "]",
                        "6-0 [f, 6]",
                        "8-0 [f, 8]",
                        "group at 6-0 with 2 pending",
                        "first seen at 1 has 5-0, delivered 1 times",
                        "second seen at 2 has 4-0, delivered 5 times");
    }

    private List<String> list(String key) {
        List<String> elements = new ArrayList<>();
        LIST.read(session, Slice.of(key), list -> list.forEach(element -> elements.add(element.toString())));
        return elements;
    }

    /** Here and below each element is also looked up, which fails if the hash function has changed. */
    private List<String> set(String key) {
        List<String> members = new ArrayList<>();
        SET.read(
                session,
                Slice.of(key),
                set -> set.forEach(member -> members.add(set.contains(member) ? member.toString() : "lost")));
        return members;
    }

    private List<String> hash(String key) {
        List<String> fields = new ArrayList<>();
        HASH.read(
                session,
                Slice.of(key),
                hash -> hash.forEach(
                        (field, value) -> fields.add(field + " " + hash.get(field) + " " + hash.expiresAt(field))));
        return fields;
    }

    private List<String> sortedSet(String key) {
        List<String> members = new ArrayList<>();
        SORTED_SET.read(
                session,
                Slice.of(key),
                set -> set.forEach((member, score) -> members.add(set.rank(member) + " " + member + " " + score)));
        return members;
    }

    private List<String> stream(String key) {
        List<String> lines = new ArrayList<>();
        STREAM.read(session, Slice.of(key), stream -> {
            lines.add(stream.blockCount() + " blocks, " + stream.entriesAdded() + " added up to " + stream.lastAddedId()
                    + ", " + stream.maxRemovedId() + " removed");
            stream.forEach(StreamId.MIN, StreamId.MAX, Long.MAX_VALUE, (id, entry) -> lines.add(id + " " + entry));
            stream.groups().forEach(group -> describe(group, lines));
        });
        return lines;
    }

    private static void describe(StreamGroup group, List<String> lines) {
        lines.add(group.name() + " at " + group.lastDeliveredId() + " with " + group.pendingCount() + " pending");
        for (StreamConsumer consumer : group.consumers()) {
            StreamGroup.Pending pending = consumer.pendingAfter(StreamId.MIN);
            lines.add(consumer.name() + " seen at " + (consumer.seenAt() - NOW) + " has " + pending.id()
                    + ", delivered " + pending.deliveries() + " times");
        }
    }
}
