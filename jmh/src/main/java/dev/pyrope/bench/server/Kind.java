package dev.pyrope.bench.server;

import java.io.IOException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A kind of collection: how to fill one, and how to check it. An element has 20 bytes, and a hash's field 8 more. */
enum Kind {
    LIST("List", "LINDEX"),
    HASH("Hash", "HGET"),
    SET("Set", "SISMEMBER"),
    SORTED_SET("Sorted set", "ZRANK"),
    STREAM("Stream", "XRANGE");

    private static final int BATCH = 500;

    final String label;
    final String lookup;

    Kind(String label, String lookup) {
        this.label = label;
        this.lookup = lookup;
    }

    /** Adds the elements with these numbers to a collection that has those before them. */
    void fill(Connection connection, String key, int from, int to) throws IOException {
        for (int start = from; start < to; start += BATCH) {
            int end = Math.min(start + BATCH, to);
            if (this == STREAM) {
                for (int number = start; number < end; number++) {
                    connection.queue("XADD", key, id(number), "field", element(number));
                }
                connection.flush();
                connection.expect(end - start, "XADD", start, Kind::id);
            } else {
                connection.check(Integer.toString(this == LIST ? end : end - start), addition(key, start, end));
            }
        }
    }

    /** Reads back every element. */
    void checkAll(Connection connection, String key, int count) throws IOException {
        for (int start = 0; start < count; start += BATCH) {
            int end = Math.min(start + BATCH, count);
            String expected = IntStream.range(start, end).mapToObj(this::shown).collect(Collectors.joining(" "));
            connection.check(expected, reading(key, start, end));
        }
    }

    /** The command that looks one element up. */
    String[] lookUp(String key, int number) {
        return switch (this) {
            case LIST -> new String[] {lookup, key, Integer.toString(number)};
            case HASH -> new String[] {lookup, key, field(number)};
            case SET, SORTED_SET -> new String[] {lookup, key, element(number)};
            case STREAM -> new String[] {lookup, key, id(number), id(number)};
        };
    }

    /** The reply to {@link #lookUp}. */
    String found(int number) {
        return this == SORTED_SET ? Integer.toString(number) : shown(number);
    }

    private String[] addition(String key, int from, int to) {
        return switch (this) {
            case LIST -> command("RPUSH " + key, from, to, Kind::element);
            case HASH -> command("HSET " + key, from, to, number -> field(number) + " " + element(number));
            case SET -> command("SADD " + key, from, to, Kind::element);
            case SORTED_SET -> command("ZADD " + key, from, to, number -> number + ".5 " + element(number));
            case STREAM -> throw new AssertionError("A stream takes one entry at a time");
        };
    }

    private String[] reading(String key, int from, int to) {
        return switch (this) {
            case LIST -> new String[] {"LRANGE", key, Integer.toString(from), Integer.toString(to - 1)};
            case HASH -> command("HMGET " + key, from, to, Kind::field);
            case SET -> command("SMISMEMBER " + key, from, to, Kind::element);
            case SORTED_SET -> new String[] {"ZRANGE", key, Integer.toString(from), Integer.toString(to - 1)};
            case STREAM -> new String[] {"XRANGE", key, id(from), id(to - 1)};
        };
    }

    private String shown(int number) {
        return switch (this) {
            case LIST, HASH, SORTED_SET -> element(number);
            case SET -> "1";
            case STREAM -> id(number) + " field " + element(number);
        };
    }

    private static String[] command(String start, int from, int to, IntFunction<String> words) {
        return IntStream.range(from, to)
                .mapToObj(words)
                .collect(Collectors.joining(" ", start + " ", ""))
                .split(" ");
    }

    private static String element(int number) {
        return "elem" + Long.toHexString(number * 0x9e3779b97f4a7c15L | Long.MIN_VALUE);
    }

    private static String field(int number) {
        return Integer.toHexString(number | Integer.MIN_VALUE);
    }

    private static String id(int number) {
        return (number + 1) + "-0";
    }
}
