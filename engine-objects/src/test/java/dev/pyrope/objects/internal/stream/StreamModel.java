package dev.pyrope.objects.internal.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pyrope.Slice;
import dev.pyrope.objects.StreamConsumer;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** A stream in plain maps, that makes each random change to a real one too. */
final class StreamModel {
    private record Delivery(String consumer, long at, long count) {}

    private static final class Team {
        final TreeMap<String, Long> seenAt = new TreeMap<>();
        final TreeMap<StreamId, Delivery> pending = new TreeMap<>();
        StreamId last = StreamId.MIN;
    }

    private final TreeMap<StreamId, List<String>> entries = new TreeMap<>();
    private final TreeMap<String, Team> teams = new TreeMap<>();
    private final Random random;
    private final long now;
    private StreamId last;
    private StreamId maxRemoved = StreamId.MIN;
    private long added;

    StreamModel(Random random, long now, StreamId first) {
        this.random = random;
        this.now = now;
        last = first;
    }

    void change(StreamValue stream) {
        switch (random.nextInt(10)) {
            case 0, 1, 2 -> times(() -> add(stream));
            case 3 -> times(() -> remove(stream));
            case 4 -> trim(stream);
            default -> changeGroup(stream, "g" + random.nextInt(2));
        }
    }

    void compare(StreamValue stream) {
        assertEquals(entries.size(), stream.size());
        assertEquals(added, stream.entriesAdded());
        assertEquals(maxRemoved, stream.maxRemovedId());
        assertEquals(entries.isEmpty() ? StreamId.MIN : entries.firstKey(), stream.firstId());
        assertEquals(entries.isEmpty() ? StreamId.MIN : entries.lastKey(), stream.lastId());
        compareRange(stream, StreamId.MIN, StreamId.MAX, Long.MAX_VALUE);
        compareRange(stream, someId(), someId(), random.nextInt(200));
        assertEquals(
                List.copyOf(teams.keySet()),
                stream.groups().stream().map(group -> group.name().toString()).toList());
        teams.forEach((name, team) -> compare(team, stream.group(Slice.of(name))));
    }

    private void add(StreamValue stream) {
        last = random.nextBoolean()
                ? last.next()
                : new StreamId(last.millis() + 1, random.nextLong() >> random.nextInt(64));
        List<String> entry = new ArrayList<>();
        for (int field = random.nextInt(8) == 0 ? random.nextInt(3) : 1; field >= 0; field--) {
            entry.add(random.nextInt(20) == 0 ? "" : "field" + field);
            entry.add("v".repeat(random.nextInt(random.nextInt(100) == 0 ? 5000 : 9)));
        }
        stream.add(last, entry.stream().map(Slice::of).toList(), random.nextInt(50) == 0 ? 2 : 100, 4096);
        entries.put(last, entry);
        added++;
    }

    private void remove(StreamValue stream) {
        StreamId id = someId();
        assertEquals(entries.containsKey(id), stream.contains(id));
        assertEquals(entries.containsKey(id), stream.remove(id));
        if (entries.remove(id) != null && id.isAfter(maxRemoved)) {
            maxRemoved = id;
        }
    }

    private void trim(StreamValue stream) {
        StreamId id = someId();
        int excess = entries.headMap(id).size();
        int kind = random.nextInt(12);
        int limit = random.nextInt(200);
        long removed = switch (kind) {
            case 0 -> stream.trimBefore(id);
            case 1 -> stream.trimToSize(entries.size() - excess);
            case 2, 3, 4 -> stream.trimBlocksBefore(id, limit);
            default -> stream.trimBlocksToSize(entries.size() - excess, limit);
        };
        assertEquals(kind < 2 ? excess : Math.min(removed, Math.min(excess, limit)), removed);
        for (long left = removed; left > 0; left--) {
            entries.pollFirstEntry();
        }
    }

    private void changeGroup(StreamValue stream, String name) {
        if (random.nextInt(100) == 0) {
            assertEquals(teams.remove(name) != null, stream.removeGroup(Slice.of(name)));
            return;
        }
        Team team = teams.computeIfAbsent(name, absent -> new Team());
        StreamGroup group = stream.addGroup(Slice.of(name));
        String member = "c" + random.nextInt(3);
        team.seenAt.put(member, random.nextLong());
        StreamConsumer consumer = group.addConsumer(Slice.of(member), team.seenAt.get(member));
        switch (random.nextInt(12)) {
            case 0 -> {
                team.last = someId();
                group.seek(team.last, StreamGroup.UNKNOWN);
            }
            case 1 -> {
                group.removeConsumer(Slice.of(member));
                team.seenAt.remove(member);
                team.pending.values().removeIf(delivery -> delivery.consumer().equals(member));
            }
            case 2, 3, 4 -> times(() -> claim(team, consumer));
            case 5, 6, 7, 8 -> times(() -> acknowledge(team, group));
            default -> deliver(team, consumer);
        }
    }

    private void claim(Team team, StreamConsumer consumer) {
        StreamId id = someId().next();
        Delivery delivery = new Delivery(consumer.name().toString(), random.nextLong(), random.nextLong());
        consumer.claim(id, delivery.at(), delivery.count());
        team.pending.put(id, delivery);
    }

    private void acknowledge(Team team, StreamGroup group) {
        StreamId near = someId();
        StreamId id = Objects.requireNonNullElse(team.pending.floorKey(near), near);
        assertEquals(team.pending.remove(id) != null, group.acknowledge(id));
    }

    private void deliver(Team team, StreamConsumer consumer) {
        int limit = random.nextInt(300);
        boolean pending = random.nextInt(5) > 0;
        List<StreamId> shown = new ArrayList<>();
        consumer.deliver(limit, pending, (id, entry) -> shown.add(id));
        assertEquals(
                entries.tailMap(team.last, false).keySet().stream().limit(limit).toList(), shown);
        for (StreamId id : shown) {
            team.last = id;
            if (pending) {
                team.pending.put(id, new Delivery(consumer.name().toString(), now, 1));
            }
        }
    }

    private void compareRange(StreamValue stream, StreamId min, StreamId max, long limit) {
        NavigableMap<StreamId, List<String>> range =
                min.isAfter(max) ? new TreeMap<>() : entries.subMap(min, true, max, true);
        List<Map.Entry<StreamId, List<String>>> shown = new ArrayList<>();
        BiConsumer<StreamId, List<Slice>> visitor = (id, entry) ->
                shown.add(Map.entry(id, entry.stream().map(Slice::toString).toList()));
        stream.forEach(min, max, limit, visitor);
        assertEquals(range.entrySet().stream().limit(limit).toList(), shown);
        shown.clear();
        stream.forEachDescending(min, max, limit, visitor);
        assertEquals(range.descendingMap().entrySet().stream().limit(limit).toList(), shown);
    }

    private static void compare(Team team, StreamGroup group) {
        assertEquals(team.last, group.lastDeliveredId());
        assertEquals(team.pending.size(), group.pendingCount());
        assertEquals(team.pending, walk(group::pendingAfter));
        assertEquals(team.seenAt.size(), group.consumerCount());
        for (StreamConsumer consumer : group.consumers()) {
            String name = consumer.name().toString();
            TreeMap<StreamId, Delivery> owned = new TreeMap<>(team.pending);
            owned.values().removeIf(delivery -> !delivery.consumer().equals(name));
            assertEquals(team.seenAt.get(name), consumer.seenAt());
            assertEquals(owned.size(), consumer.pendingCount());
            assertEquals(owned, walk(consumer::pendingAfter));
        }
    }

    private static Map<StreamId, Delivery> walk(Function<StreamId, StreamGroup.Pending> after) {
        Map<StreamId, Delivery> found = new TreeMap<>();
        for (StreamGroup.Pending next = after.apply(StreamId.MIN); next != null; next = after.apply(next.id())) {
            found.put(
                    next.id(), new Delivery(next.consumer().name().toString(), next.deliveredAt(), next.deliveries()));
        }
        return found;
    }

    /** Mostly an entry's, and otherwise one nearby. */
    private StreamId someId() {
        long span = entries.isEmpty() ? 0 : last.millis() - entries.firstKey().millis();
        StreamId near = new StreamId(last.millis() + 1 - random.nextLong(span + 3), random.nextLong());
        return random.nextInt(5) == 0 ? near : Objects.requireNonNullElse(entries.floorKey(near), near);
    }

    private void times(Runnable change) {
        for (int left = 1 + random.nextInt(random.nextBoolean() ? 3 : 200); left > 0; left--) {
            change.run();
        }
    }
}
