package dev.pyrope.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What each engine of {@code pyrope memcached} does when it is full, and over a restart. */
class MemcachedEnginesIT extends ServerFixture {
    private static final String VALUE = "v".repeat(20_000);

    /** Items of 40 MB in all. */
    private static final int MANY = 2000;

    @ParameterizedTest
    @ValueSource(strings = {"--engine=cuckoo", "--engine=log", "--engine=log --dir=data --data-limit=20"})
    void aFullCacheEvicts(String flags) throws Exception {
        start("memcached", (flags + " -m16").split(" "));
        TextClient client = new TextClient(connect());

        assertThat(fill(client)).isEqualTo(MANY);

        Map<String, String> stats = client.stats("stats");
        assertThat(Long.parseLong(stats.get("evictions"))).isPositive();
        assertThat(Long.parseLong(stats.get("bytes"))).isBetween(8L << 20, 21L << 20);
        assertThat(client.get("key" + (MANY - 1))).endsWith(VALUE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cuckoo", "log"})
    void withoutEvictionsAFullCacheRefusesWrites(String engine) throws Exception {
        start("memcached", "--engine", engine, "-Mm16");
        TextClient client = new TextClient(connect());

        assertThat(fill(client)).isBetween(400, 840);
        assertThat(client.get("key0")).isEqualTo(0 + VALUE);
    }

    @Test
    void aDirectoryHoldsMoreThanMemoryAndIsWarmAfterAStopOrAKill() throws Exception {
        String[] flags = {"--engine", "log", "--dir", "data", "-m", "16"};
        Program first = start("memcached", flags);
        TextClient client = new TextClient(connect());
        assertThat(fill(client)).isEqualTo(MANY);
        String token = client.call("mg key0 c");
        first.process.destroy();
        first.finish(0);

        Program second = start("memcached", flags);
        client = new TextClient(connect());
        assertThat(second.output()).contains("Found " + MANY + " items", "the data limit is 256mb");
        assertThat(client.call("mg key0 c")).isEqualTo(token);
        assertThat(client.set("late", "written before the kill")).isEqualTo("STORED");
        awaitInFiles("written before the kill");
        second.close();

        assertThat(start("memcached", flags).output()).doesNotContain("not memcached's");
        client = new TextClient(connect());
        assertThat(client.get("late")).isEqualTo("written before the kill");
        for (int key = 0; key < MANY; key += 100) {
            assertThat(client.get("key" + key)).isEqualTo(key + VALUE);
        }
    }

    @Test
    void otherKeysInTheDirectoryAreNeitherSeenNorFlushedNorEvicted() throws Exception {
        byte[] key = {'k'};
        try (Store store = Store.open(directory.resolve("data"))) {
            store.upsert(key, key);
        }
        Program server = start("memcached", "--engine", "log", "--dir", "data", "--data-limit", "1");
        TextClient client = new TextClient(connect());

        assertThat(client.get("k")).isNull();
        assertThat(fill(client)).isBetween(10, 60);
        assertThat(client.call("flush_all")).isEqualTo("OK");
        server.process.destroy();

        assertThat(server.finish(0)).contains("so nothing is evicted");
        try (Store store = Store.open(directory.resolve("data"))) {
            assertThat(store.read(key)).isEqualTo(key);
        }
    }

    @Test
    void aDirectoryOverItsLimitStartsAgainAndPassesItsCheck() throws Exception {
        Program first = start("memcached", "--engine=log", "--dir=data", "-M", "--data-limit=2");
        assertThat(fill(new TextClient(connect()))).isLessThan(MANY);
        first.process.destroy();
        first.finish(0);
        pyrope("check", "data").finish(0);

        start("memcached", "--engine=log", "--dir=data", "-M", "--data-limit=1");

        TextClient client = new TextClient(connect());
        assertThat(client.get("key0")).isEqualTo(0 + VALUE);
        assertThat(client.set("more", "v")).startsWith("SERVER_ERROR out of memory");
        assertThat(client.call("flush_all 100")).isEqualTo("OK");
        assertThat(directory.resolve("data/memcached-state")).isRegularFile();
    }

    /** Returns how many items were stored before one was refused. */
    private static int fill(TextClient client) throws IOException {
        for (int key = 0; key < MANY; key++) {
            String reply = client.set("key" + key, key + VALUE);
            if (!reply.equals("STORED")) {
                assertThat(reply).startsWith("SERVER_ERROR out of memory");
                return key;
            }
        }
        return MANY;
    }

    /** A write reaches the operation log a moment after its reply. */
    private void awaitInFiles(String text) throws Exception {
        while (run(List.of("grep", "-rqF", text, "data")).process.waitFor() != 0) {
            Thread.sleep(20);
        }
    }
}
