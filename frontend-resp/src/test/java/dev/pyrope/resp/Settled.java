package dev.pyrope.resp;

import dev.pyrope.resp.RespClient.Frame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Takes out of a reply what Redis leaves unordered, random, or to the clock. */
final class Settled {
    /** Times are compared in units of almost three hours. The grammar's differ by several. */
    private static final double TIME_UNIT = 1e7;

    private static final Frame ANY = new Frame('?', "", List.of(), true);

    private Settled() {}

    static Frame reply(String[] command, Frame reply) {
        if (reply.type() == '-' || reply.type() == '+') {
            return reply;
        }
        return switch (command[0].toUpperCase(Locale.ROOT)) {
            case "KEYS", "SMEMBERS", "SINTER", "SUNION", "SDIFF", "SPOP", "HKEYS", "HVALS" -> sorted(reply, 1);
            case "HGETALL" -> sorted(reply, 2);
            case "SCAN", "SSCAN" -> change(reply, 1, found -> sorted(found, 1));
            case "HSCAN", "ZSCAN" -> change(reply, 1, found -> sorted(found, 2));
            case "SRANDMEMBER", "HRANDFIELD", "ZRANDMEMBER" -> shape(reply);
            case "GEOSEARCH", "GEORADIUS", "GEORADIUS_RO", "GEORADIUSBYMEMBER", "GEORADIUSBYMEMBER_RO" ->
                places(command, reply);
            case "TTL" -> duration(reply, 1000);
            case "PTTL" -> duration(reply, 1);
            case "XPENDING" ->
                command.length == 3 ? reply : each(reply, entry -> change(entry, 2, idle -> duration(idle, 1)));
            case "XINFO" -> streamInfo(command[1], reply);
            case "HELLO" -> reply.withItems(List.of());
            default -> reply;
        };
    }

    /** The reply's items, in groups of this many, in the order of their text. */
    static Frame sorted(Frame reply, int group) {
        List<Frame> items = reply.items();
        return reply.withItems(IntStream.range(0, items.size() / group)
                .mapToObj(index -> items.subList(index * group, index * group + group))
                .sorted(Comparator.comparing(row -> key(row.get(0))))
                .flatMap(List::stream)
                .toList());
    }

    private static String key(Frame item) {
        return item.items().isEmpty() ? item.text() : key(item.item(0));
    }

    private static Frame shape(Frame reply) {
        return new Frame(
                reply.type(),
                reply.text().equals("-1") && reply.isLine() && reply.type() != ',' ? "-1" : "",
                reply.items().stream().map(Settled::shape).toList(),
                reply.isLine());
    }

    private static Frame places(String[] command, Frame reply) {
        Set<String> words = Arrays.stream(command)
                .map(word -> word.toUpperCase(Locale.ROOT))
                .collect(Collectors.toSet());
        if (words.contains("ANY")) {
            return shape(reply);
        }
        return Collections.disjoint(words, Set.of("ASC", "DESC", "COUNT")) ? sorted(reply, 1) : reply;
    }

    private static Frame streamInfo(String subject, Frame reply) {
        return switch (subject.toUpperCase(Locale.ROOT)) {
            case "CONSUMERS" -> each(reply, consumer -> field(consumer, "idle", idle -> duration(idle, 1)));
            case "STREAM" -> {
                Frame stream = field(field(reply, "radix-tree-keys", count -> ANY), "radix-tree-nodes", count -> ANY);
                yield field(stream, "groups", groups -> each(groups, Settled::group));
            }
            default -> reply;
        };
    }

    private static Frame group(Frame group) {
        return field(
                pending(group, 2),
                "consumers",
                consumers -> each(consumers, consumer -> field(pending(consumer, 1), "seen-time", Settled::instant)));
    }

    private static Frame pending(Frame owner, int indexOfTime) {
        return field(owner, "pending", entries -> each(entries, entry -> change(entry, indexOfTime, Settled::instant)));
    }

    private static Frame instant(Frame time) {
        return coarse(time, (double) Long.parseLong(time.text()));
    }

    private static Frame duration(Frame time, int millisEach) {
        long count = Long.parseLong(time.text());
        return count < 0 ? time : coarse(time, (double) count * millisEach);
    }

    private static Frame coarse(Frame time, double millis) {
        return new Frame(time.type(), "~" + Math.round(millis / TIME_UNIT), List.of(), true);
    }

    private static Frame each(Frame array, UnaryOperator<Frame> change) {
        return array.withItems(array.items().stream().map(change).toList());
    }

    private static Frame field(Frame map, String name, UnaryOperator<Frame> change) {
        int index = map.texts().indexOf(name);
        return index < 0 ? map : change(map, index + 1, change);
    }

    private static Frame change(Frame array, int index, UnaryOperator<Frame> change) {
        List<Frame> items = new ArrayList<>(array.items());
        if (index < items.size()) {
            items.set(index, change.apply(items.get(index)));
        }
        return array.withItems(items);
    }
}
