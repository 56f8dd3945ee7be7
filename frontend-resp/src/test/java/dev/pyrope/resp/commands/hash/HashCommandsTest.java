package dev.pyrope.resp.commands.hash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What no transcript can hold, because Redis 7.0 lacks it or its replies vary. */
class HashCommandsTest extends ServerFixture {
    private final AtomicLong now = new AtomicLong(2_000_000_000_000L);

    @Override
    public Store.Builder store() {
        return super.store().clock(() -> Instant.ofEpochMilli(now.get()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"HEXPIRE h 2", "HPEXPIRE h 2000 NX", "HEXPIREAT h 2000000002 lt", "HPEXPIREAT h 2000000002000"})
    void aFieldLivesThroughItsLastMillisecond(String command) throws IOException {
        expect("HSET h a 1 b 2 => :2", command + " FIELDS 2 a c => *[:1 :-2]");
        now.addAndGet(999);
        expect(
                "HPTTL h FIELDS 3 a b c => *[:1001 :-1 :-2]",
                "HTTL h FIELDS 1 a => *[:2]",
                "HEXPIRETIME h FIELDS 1 a => *[:2000000002]",
                "HPEXPIRETIME h FIELDS 1 a => *[:2000000002000]");
        now.addAndGet(1001);
        expect("HLEN h => :2", "HTTL h FIELDS 1 a => *[:0]");
        now.incrementAndGet();
        expect(
                "HLEN h => :1",
                "HGET h a => $-1",
                "HKEYS h => *[$\"b\"]",
                "HRANDFIELD h -2 => *[$\"b\" $\"b\"]",
                "HSCAN h 0 => *[$\"0\" *[$\"b\" $\"2\"]]",
                "HPERSIST h FIELDS 1 a => *[:-2]",
                "HDEL h a => :0",
                "HINCRBY h a 5 => :5",
                "HTTL h FIELDS 1 a => *[:-1]");
    }

    @Test
    void conditionsCountNoExpiryAsTheLatest() throws IOException {
        expect(
                "HSET h a 1 b 2 => :2",
                "HEXPIRE h 10 FIELDS 1 a => *[:1]",
                "HEXPIRE h 20 XX FIELDS 2 a b => *[:1 :0]",
                "HEXPIRE h 20 GT FIELDS 2 a b => *[:0 :0]",
                "HEXPIRE h 30 GT FIELDS 2 a b => *[:1 :0]",
                "HEXPIRE h 30 LT FIELDS 2 a b => *[:0 :1]",
                "HEXPIRE h 0 NX FIELDS 1 a => *[:0]",
                "HEXPIRE h 0 FIELDS 2 a a => *[:2 :-2]",
                "HEXPIREAT h 1 FIELDS 1 b => *[:2]",
                "HEXPIRE h 1 FIELDS 1 b => *[:-2]",
                "EXISTS h => :0");
    }

    @Test
    void onlyOverwritingOrPersistingEndsAnExpiry() throws IOException {
        expect(
                "HSET h a 1 b 2 c 3 d 4 => :4",
                "HEXPIRE h 10 FIELDS 4 a b c d => *[:1 :1 :1 :1]",
                "HINCRBY h a 1 => :2",
                "HINCRBYFLOAT h b 1 => $\"3\"",
                "HSET h c 3 => :0",
                "HPERSIST h FIELDS 2 c d => *[:-1 :1]",
                "COPY h copy => :1",
                "HTTL copy FIELDS 4 a b c d => *[:10 :10 :-1 :-1]");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5000})
    void theKeyGoesWithItsLastField(int length) throws IOException {
        for (String key : List.of("goes", "stays")) {
            client.call("HSET", key, "a", "x".repeat(length), "b", "2");
            client.pipeline("HPEXPIRE " + key + " 10 FIELDS 1 a", "HPEXPIRE " + key + " 20 FIELDS 1 b");
        }
        expect("TTL goes => :-1", "HSET stays c 3 => :1");
        now.addAndGet(20);
        expect("EXISTS goes => :1");
        now.incrementAndGet();
        expect("EXISTS goes => :0", "HKEYS stays => *[$\"c\"]", "SADD goes x => :1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"HCOLLECT absent h", "HCOLLECT *"})
    void collectingFreesExpiredFieldsAndNoOthers(String command) throws IOException {
        client.call("HSET", "h", "large", "x".repeat(50_000), "later", "2", "never", "3");
        expect("HPEXPIRE h 10 FIELDS 1 large => *[:1]", "HPEXPIRE h 20 FIELDS 1 later => *[:1]", "SET text x => +OK");
        now.addAndGet(11);
        assertThat(memoryUsage()).isGreaterThan(50_000);
        expect(command + " => +OK", "HPTTL h FIELDS 3 large later never => *[:-2 :9 :-1]", "DBSIZE => :2");
        assertThat(memoryUsage()).isLessThan(1000);
    }

    @Test
    void aBadExpiryOrFieldListChangesNothing() throws IOException {
        expect(
                "HSET h a 1 => :1",
                "SET text x => +OK",
                "HEXPIRE text x FIELDS 1 a => -WRONGTYPE Operation against a key holding the wrong kind of value",
                "HEXPIRE h -1 FIELDS 1 a => -ERR invalid expire time, must be >= 0",
                "HPEXPIREAT h 70368744177664 FIELDS 1 a => -ERR invalid expire time in 'hpexpireat' command",
                "HEXPIRE h 9223372036854775807 FIELDS 1 a => -ERR invalid expire time in 'hexpire' command",
                "HEXPIRE h 1 NX XX FIELDS 1 a => -ERR Mandatory argument FIELDS is missing or not at the right position",
                "HEXPIRE h 1 FIELDS 0 a => -ERR Parameter `numFields` should be greater than 0",
                "HEXPIRE h 1 NX FIELDS 1 => -ERR The `numfields` parameter must match the number of arguments",
                "HPERSIST h FIELDS x a => -ERR Number of fields must be a positive integer",
                "HTTL h FIELDS 1 a => *[:-1]");
    }

    @Test
    void repeatsAreBoundedInNumberAndInBytes() throws IOException {
        client.call("HSET", "h", "a", "x".repeat(1000));

        assertThat(client.pipeline("HRANDFIELD h -999999999", "HRANDFIELD h -1000000 WITHVALUES"))
                .allMatch(reply -> reply.startsWith("-ERR value is out of range, the reply would"));
        assertThat(client.ask("HRANDFIELD", "h", "-70000").items()).hasSize(70_000);
    }

    @Test
    void resp3HasMapsAndPairs() throws IOException {
        client.pipeline("HELLO 3", "HSET h a 1");

        expect(
                "HGETALL h => %[$\"a\" $\"1\"]",
                "HGETALL absent => %[]", "HRANDFIELD h 2 WITHVALUES => *[*[$\"a\" $\"1\"]]");
    }

    private long memoryUsage() throws IOException {
        return Long.parseLong(client.ask("MEMORY", "USAGE", "h").text());
    }

    private void expect(String... steps) throws IOException {
        for (String step : steps) {
            String[] parts = step.split(" => ", 2);
            assertThat(client.pipeline(parts[0])).as(parts[0]).containsExactly(parts[1]);
        }
    }
}
