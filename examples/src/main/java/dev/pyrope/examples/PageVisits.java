package dev.pyrope.examples;

import dev.pyrope.Codec;
import dev.pyrope.Store;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentMap;
import java.util.stream.IntStream;

/** Counts visits from many threads, in a {@link ConcurrentMap} whose entries lie off the Java heap. */
final class PageVisits {
    public static void main(String[] args) {
        List<String> pages = List.of("/home", "/docs", "/home", "/download");

        try (Store store = Store.inMemory()) {
            ConcurrentMap<String, Long> visits = store.map("visits", Codec.string(), Codec.int64());

            IntStream.range(0, 10_000)
                    .parallel()
                    .mapToObj(visit -> pages.get(visit % pages.size()))
                    .forEach(page -> visits.merge(page, 1L, Long::sum)); // atomic, so no visit is lost

            new TreeMap<>(visits).forEach((page, count) -> System.out.println(page + ": " + count));
        }
    }

    private PageVisits() {}
}
