package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Pipeline;

/** The life of a data directory across processes. */
class DataDirectoryIT extends ServerFixture {
    private static final int KEYS = 4000;

    @Test
    void severalTimesTheMemoryComesBackWithAnotherBudget() throws Exception {
        Program server = serve("--memory", "16mb", "--compression", "lz4");
        try (Pipeline pipeline = jedis().pipelined()) {
            for (int key = 0; key < KEYS; key++) {
                pipeline.set(key(key), value(key));
            }
        }
        assertHoldsEveryKey();
        assertThat(pyrope("server", "--port", "0", "--unixsocket", "second.sock")
                        .finish(1))
                .hasLineCount(1)
                .startsWith("pyrope: ")
                .contains("pyrope-data", "in use");

        jedis().shutdown();
        server.finish(0);

        serve("--memory", "48mb", "--appendonly", "no", "--save", "");
        assertHoldsEveryKey();
    }

    @Test
    void settingsThatChangeWhileItRunsKeepTheirPromises() throws Exception {
        Program server = serve("--memory", "16mb", "--appendonly", "no", "--save", "");
        Jedis jedis = jedis();
        assertThatThrownBy(() -> fill(jedis)).hasMessageStartingWith("OOM");
        assertThat(directory.resolve("pyrope-data")).doesNotExist();

        jedis.configSet("appendonly", "yes");
        jedis.configSet("maxmemory", "20mb");
        jedis.configSet("maxmemory-policy", "allkeys-lfu");
        fill(jedis);
        assertThat(jedis.dbSize()).isBetween(KEYS / 5L, KEYS / 2L);
        assertThat(jedis.info("stats")).containsPattern("evicted_keys:[1-9]\\d{3}");
        jedis.configSet("maxmemory", "0");
        jedis.configSet("appendfsync", "always");
        jedis.set("last", "word");
        long kept = jedis.dbSize();
        server.close();

        serve();
        assertThat(jedis().get("last")).isEqualTo("word");
        assertThat(jedis().dbSize()).isEqualTo(kept);
    }

    private void assertHoldsEveryKey() {
        List<Object> values;
        try (Pipeline pipeline = jedis().pipelined()) {
            for (int key = 0; key < KEYS; key++) {
                pipeline.get(key(key));
            }
            values = pipeline.syncAndReturnAll();
        }
        for (int key = 0; key < KEYS; key++) {
            assertThat((byte[]) values.get(key)).isEqualTo(value(key));
        }
    }

    private static void fill(Jedis jedis) {
        for (int key = 0; key < KEYS; key++) {
            jedis.set(key(key), value(key));
        }
    }

    private static byte[] key(int number) {
        return ("key:" + number).getBytes(US_ASCII);
    }

    /** 16 KB on average. */
    private static byte[] value(int key) {
        Random random = new Random(key);
        byte[] value = new byte[random.nextInt(32_000)];
        random.nextBytes(value);
        return value;
    }
}
