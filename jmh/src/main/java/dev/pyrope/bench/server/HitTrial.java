package dev.pyrope.bench.server;

import dev.pyrope.bench.method.Dataset;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Replays a trace as an application would, which sets each key that it misses. The first half only warms the cache. */
final class HitTrial {
    static final int BATCH = 100;

    /** Hit ratios in percent: the server's, and that of exact LRU with as many items as the server ended with. */
    record Result(double hits, double lruHits) {}

    private HitTrial() {}

    static Result run(ServerProcess server, int[] trace) throws IOException {
        try (Connection connection = server.connect()) {
            double hits = replay(trace, keys -> askServer(connection, keys));
            long items = Long.parseLong(connection.memcachedStats().getOrDefault("curr_items", "0"));
            Map<Integer, Boolean> lru = new LinkedHashMap<>(16, 0.75f, true);
            return new Result(hits, replay(trace, keys -> askLru(lru, items, keys)));
        }
    }

    private interface Lookup {
        /** Gets all the keys, then sets those that were missing. Returns the hits. */
        int run(int[] keys) throws IOException;
    }

    private static double replay(int[] trace, Lookup lookup) throws IOException {
        long hits = 0;
        long counted = 0;
        for (int from = 0; from + BATCH <= trace.length; from += BATCH) {
            int found = lookup.run(Arrays.copyOfRange(trace, from, from + BATCH));
            if (from >= trace.length / 2) {
                hits += found;
                counted += BATCH;
            }
        }
        return 100.0 * hits / counted;
    }

    private static int askServer(Connection connection, int[] numbers) throws IOException {
        List<String> keys = Arrays.stream(numbers).mapToObj(Dataset::key).toList();
        connection.write("get " + String.join(" ", keys) + "\r\n");
        connection.flush();
        int hits = 0;
        String line = connection.line();
        for (int at = 0; at < numbers.length; at++) {
            String value = Dataset.value(numbers[at]);
            if (!line.startsWith("VALUE " + keys.get(at))) {
                connection.write("set " + keys.get(at) + " 0 0 " + value.length() + " noreply\r\n" + value + "\r\n");
            } else if (connection.line().equals(value)) {
                hits++;
                line = connection.line();
            } else {
                throw new IOException(keys.get(at) + " has a wrong value");
            }
        }
        if (!line.equals("END")) {
            throw new IOException("unexpected reply \"" + Connection.excerpt(line) + "\"");
        }
        return hits;
    }

    private static int askLru(Map<Integer, Boolean> lru, long capacity, int[] numbers) {
        int[] missing =
                Arrays.stream(numbers).filter(key -> lru.get(key) == null).toArray();
        for (int key : missing) {
            lru.put(key, true);
            if (lru.size() > capacity) {
                lru.remove(lru.keySet().iterator().next());
            }
        }
        return numbers.length - missing.length;
    }
}
