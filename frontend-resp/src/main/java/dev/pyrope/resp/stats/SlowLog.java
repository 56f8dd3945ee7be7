package dev.pyrope.resp.stats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.resp.wire.Request;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;

/** The latest commands that took long. Safe from any thread. */
public final class SlowLog {
    private static final int MOST_ARGUMENTS = 32;
    private static final int MOST_BYTES = 128;

    /** One command, with its arguments cut short. {@code time} is in seconds since 1970. */
    public record Entry(long id, long time, long micros, List<String> arguments, String address, String clientName) {}

    /** Newest first. */
    private final Deque<Entry> entries = new ArrayDeque<>();

    private long nextId;
    private long capacity;

    /** A copy of the request that is small whatever its size, and shows no secret argument. */
    public static List<String> abridge(Request request, IntPredicate isSecret, String mask) {
        int shown = request.count() > MOST_ARGUMENTS ? MOST_ARGUMENTS - 1 : request.count();
        List<String> arguments = new ArrayList<>();
        for (int index = 0; index < shown; index++) {
            arguments.add(isSecret.test(index) ? mask : abridge(request, index));
        }
        if (shown < request.count()) {
            arguments.add("... (" + (request.count() - shown) + " more arguments)");
        }
        return arguments;
    }

    /** Takes effect with the next entry, as in Redis. */
    public synchronized void capacity(long entries) {
        capacity = entries;
    }

    public synchronized void add(long time, long micros, List<String> arguments, String address, String clientName) {
        entries.addFirst(new Entry(nextId++, time, micros, arguments, address, clientName));
        while (entries.size() > capacity) {
            entries.removeLast();
        }
    }

    public synchronized List<Entry> newest(long count) {
        return entries.stream().limit(count).toList();
    }

    public synchronized int size() {
        return entries.size();
    }

    public synchronized void clear() {
        entries.clear();
    }

    private static String abridge(Request request, int index) {
        int length = request.length(index);
        String start = new String(request.array(), request.offset(index), Math.min(length, MOST_BYTES), ISO_8859_1);
        return length > MOST_BYTES ? start + "... (" + (length - MOST_BYTES) + " more bytes)" : start;
    }
}
