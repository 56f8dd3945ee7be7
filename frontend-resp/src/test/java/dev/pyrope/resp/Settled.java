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

/** Takes out of a reply what Redis leaves unordered, random, to the clock or to its own encodings. */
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
            case "HSCAN" -> change(reply, 1, found -> sorted(found, 2));
            case "ZSCAN" -> change(reply, 1, found -> scores(sorted(found, 2)));
            case "RANDOMKEY", "SRANDMEMBER", "HRANDFIELD", "ZRANDMEMBER" -> shape(reply);
            case "GEOSEARCH", "GEORADIUS", "GEORADIUS_RO", "GEORADIUSBYMEMBER", "GEORADIUSBYMEMBER_RO" ->
                places(command, reply);
            case "TTL" -> duration(reply, 1000);
            case "PTTL" -> duration(reply, 1);
            case "XPENDING" ->
                command.length == 3 ? reply : each(reply, entry -> change(entry, 2, idle -> duration(idle, 1)));
            case "XINFO" -> streamInfo(command[1], reply);
            case "ZRANGE" -> command[1].equals("distances") ? distances(reply) : unsignedZeros(reply);
            case "HELLO" -> reply.withItems(List.of());
            default -> command[0].matches("(?i)b?z.*") ? unsignedZeros(reply) : reply;
        };
    }

    /** How a scan spells a score, and whether a zero has a sign, depend on the encodings that the set has been through. */
    static String score(String text) {
        return text.endsWith("inf") ? text : Double.toString(Double.parseDouble(text) + 0.0);
    }

    /** The reply's items, in groups of this many, in the order of their text. */
    private static Frame sorted(Frame reply, int group) {
        List<Frame> items = reply.items();
        return reply.withItems(IntStream.range(0, items.size() / group)
                .mapToObj(index -> items.subList(index * group, index * group + group))
                .sorted(Comparator.comparing(row -> key(row.get(0))))
                .flatMap(List::stream)
                .toList());
    }

    private static Frame scores(Frame pairs) {
        List<Frame> items = new ArrayList<>(pairs.items());
        for (int index = 1; index < items.size(); index += 2) {
            items.set(index, withText(items.get(index), score(items.get(index).text())));
        }
        return pairs.withItems(items);
    }

    /** The last digits of a stored distance depend on the C library's sines. */
    private static Frame distances(Frame reply) {
        boolean isFraction = reply.text().matches("\\d+\\.\\d+");
        return isFraction ? withText(reply, "" + Float.parseFloat(reply.text())) : each(reply, Settled::distances);
    }

    private static Frame unsignedZeros(Frame reply) {
        return reply.text().equals("-0") ? withText(reply, "0") : each(reply, Settled::unsignedZeros);
    }

    private static Frame withText(Frame frame, String text) {
        return new Frame(frame.type(), text, frame.items(), frame.isLine());
    }

    private static String key(Frame item) {
        return item.items().isEmpty() ? item.text() : key(item.item(0));
    }

    private static Frame shape(Frame reply) {
        boolean isNil = reply.isLine() && ",:".indexOf(reply.type()) < 0;
        return isNil ? reply : withText(each(reply, Settled::shape), "");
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
        return withText(time, "~" + Math.round(millis / TIME_UNIT));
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
