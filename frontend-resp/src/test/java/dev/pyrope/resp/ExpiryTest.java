package dev.pyrope.resp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import java.io.IOException;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpiryTest extends ServerFixture {
    private final AtomicLong now = new AtomicLong(2_000_000_000_000L);

    @Override
    public Store.Builder store() {
        return super.store().clock(() -> Instant.ofEpochMilli(now.get()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SET k v EX 2",
                "SET k v XX PX 2000",
                "SETEX k 2 v",
                "PSETEX k 2000 v",
                "GETEX k EX 2",
                "GETEX k PX 2000",
                "EXPIRE k 2",
                "PEXPIRE k 2000",
                "EXPIREAT k 2000000002",
                "SET k v PXAT 2000000002000"
            })
    void aKeyLivesThroughItsLastMillisecond(String command) throws IOException {
        client.pipeline("SET k v", command);
        now.addAndGet(501);
        assertThat(client.pipeline("PTTL k", "TTL k", "EXPIRETIME k")).containsExactly(":1499", ":1", ":2000000002");
        now.addAndGet(1499);
        assertThat(client.pipeline("GET k", "PTTL k")).containsExactly("$\"v\"", ":0");
        now.incrementAndGet();
        assertThat(client.pipeline("GET k", "TTL k", "KEYS *", "RANDOMKEY"))
                .containsExactly("$-1", ":-2", "*[]", "$-1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"INCR k", "APPEND k 1", "SETRANGE k 0 1", "SET k 1 KEEPTTL", "SETNX k 1", "INCRBYFLOAT k 1"})
    void anUpdateInheritsNothingFromAnExpiredValue(String command) throws IOException {
        client.call("SET", "k", "123456", "PX", "20");
        now.addAndGet(21);
        assertThat(client.pipeline(command, "GET k", "TTL k")).endsWith("$\"1\"", ":-1");
    }

    @Test
    void theExpiryOfAWatchedKeyCancelsExec() throws IOException {
        client.pipeline("SET k v PX 20", "WATCH k");
        now.addAndGet(21);
        assertThat(client.transact("PING").toString()).isEqualTo("*-1");
    }

    @Test
    void theLatestExpiryIsReportedWithoutOverflow() throws IOException {
        client.call("SET", "k", "v", "PXAT", "" + Long.MAX_VALUE);
        assertThat(client.pipeline("PEXPIRETIME k", "EXPIRETIME k"))
                .containsExactly(":" + Long.MAX_VALUE, ":9223372036854776");
    }
}
