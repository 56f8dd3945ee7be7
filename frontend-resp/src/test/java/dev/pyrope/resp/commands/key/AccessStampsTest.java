package dev.pyrope.resp.commands.key;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class AccessStampsTest extends ServerFixture {
    private final AtomicLong seconds = new AtomicLong(1_800_000_000);

    @Override
    public Store.Builder store() {
        return super.store().clock(() -> Instant.ofEpochSecond(seconds.get()));
    }

    @Test
    void idleTimeRunsFromTheLastUseOnceItHasBeenAskedFor() throws IOException {
        client.call("MSET", "a", "1", "b", "2");
        seconds.addAndGet(1_000_000);
        long first = idleSeconds("a");
        assertThat(first).as("what is unknown is not counted").isLessThan(1000);
        seconds.addAndGet(30);
        client.pipeline("TTL a", "TYPE a", "EXISTS a", "OBJECT ENCODING a", "GET b");
        seconds.addAndGet(7);
        assertThat(idleSeconds("a")).isEqualTo(first + 37);
        assertThat(idleSeconds("b")).isEqualTo(7);
        client.transact("TOUCH absent a");
        assertThat(idleSeconds("a")).isZero();
    }

    @Test
    void frequenciesGrowWithUseAndFadeWithTime() throws IOException {
        client.call("CONFIG", "SET", "maxmemory-policy", "allkeys-lfu", "lfu-log-factor", "0");
        client.pipeline("SET k v", "GET k", "GET k", "GET k");
        assertThat(client.call("OBJECT", "FREQ", "k")).isEqualTo(":8");
        seconds.addAndGet(150);
        assertThat(client.call("OBJECT", "FREQ", "k")).isEqualTo(":6");
        assertThat(client.call("OBJECT", "IDLETIME", "k")).startsWith("-ERR An LFU maxmemory policy is selected");
    }

    @Test
    void aKeyThatWasPushedOutNeverLooksMoreIdleThanItIs() {
        StampTable table = new StampTable(1, 100);
        long one = 1L << 50;
        long other = 1L << 51;
        assertThat(table.lastUse(one, 900)).isEqualTo(100);
        table.observe(one, 200, 9);
        table.observe(other, 300, 77);
        assertThat(table.lastUse(one, 900)).isEqualTo(300);
        assertThat(table.count(one)).isEqualTo(StampTable.FIRST_COUNT);
        table.backdate(other, 50);
        assertThat(table.lastUse(other, 900)).isEqualTo(50);
        assertThat(table.lastUse(one, 900)).isEqualTo(900);
    }

    private long idleSeconds(String key) throws IOException {
        return Long.parseLong(client.ask("OBJECT", "IDLETIME", key).text());
    }
}
