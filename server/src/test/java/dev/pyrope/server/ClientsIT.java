package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisFuture;
import io.lettuce.core.RedisURI;
import io.lettuce.core.ScanIterator;
import io.lettuce.core.SetArgs;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.sync.RedisCommands;
import io.lettuce.core.protocol.ProtocolVersion;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.RedisProtocol;
import redis.clients.jedis.Transaction;
import redis.clients.jedis.params.SetParams;

/** Stock clients, as they come. */
class ClientsIT extends ServerFixture {
    @BeforeEach
    void startServer() throws Exception {
        serve("--unixsocket", "s", "--io-threads", "2");
    }

    @ParameterizedTest
    @EnumSource(names = {"RESP2", "RESP3"})
    void jedisWorks(RedisProtocol protocol) {
        Jedis jedis = jedis(protocol);
        byte[] binary = {0, '\r', '\n', -1};

        assertThat(jedis.set(binary, binary)).isEqualTo("OK");
        assertThat(jedis.get(binary)).isEqualTo(binary);
        jedis.set("clé", "värde", SetParams.setParams().ex(1000));
        assertThat(jedis.mget("clé", "missing")).containsExactly("värde", null);
        assertThat(jedis.ttl("clé")).isBetween(1L, 1000L);
        assertThatThrownBy(() -> jedis.incr("clé")).hasMessage("ERR value is not an integer or out of range");
        assertThat(jedis.keys("cl*")).containsExactly("clé");

        jedis.watch("counter");
        jedis(protocol).set("counter", "10");
        Transaction outrun = jedis.multi();
        outrun.incr("counter");
        assertThat(outrun.exec()).isNull();
        Transaction retried = jedis.multi();
        retried.incr("counter");
        assertThat(retried.exec()).containsExactly(11L);
    }

    @ParameterizedTest
    @EnumSource
    void lettuceWorks(ProtocolVersion protocol) throws Exception {
        RedisClient client = closeLater(RedisClient.create(RedisURI.Builder.redis(LOOPBACK.getHostAddress(), port)
                .withDatabase(3)
                .withClientName("lettuce")
                .build()));
        client.setOptions(ClientOptions.builder().protocolVersion(protocol).build());
        StatefulRedisConnection<String, String> connection = closeLater(client.connect());
        RedisCommands<String, String> redis = connection.sync();

        List<RedisFuture<String>> writes = IntStream.range(0, 1000)
                .mapToObj(i -> connection.async().set("key" + i, "" + i, SetArgs.Builder.nx()))
                .toList();
        for (RedisFuture<String> write : writes) {
            assertThat(write.get()).isEqualTo("OK");
        }
        assertThat(ScanIterator.scan(redis).stream().distinct()).hasSize(1000);
        assertThat(redis.get("missing")).isNull();
        assertThat(redis.incrbyfloat("key1", 0.5)).isEqualTo(1.5);
        assertThat(redis.clientGetname()).isEqualTo("lettuce");
        assertThat(redis.configGet("port")).containsEntry("port", "" + port);
        redis.multi();
        redis.append("key2", "x");
        redis.get("key2");
        assertThat(redis.exec()).containsExactly(2L, "2x");
        assertThat(jedis().dbSize()).isZero();
    }

    @Test
    void redisCliWorks() throws Exception {
        Program.require("redis-cli");
        List<String> cli = List.of("redis-cli", "-p", "" + port);

        assertThat(run(cli, "set", "greeting", "hello").finish(0)).isEqualTo("OK\n");
        assertThat(run(cli, "-3", "get", "greeting").finish(0)).isEqualTo("hello\n");
        assertThat(run(List.of("redis-cli", "-s", "s", "--scan")).finish(0)).isEqualTo("greeting\n");

        Program pipe = run(cli, "--pipe");
        pipe.process.getOutputStream().write("INCR n\r\n".repeat(50_000).getBytes(UTF_8));
        assertThat(pipe.finish(0)).contains("errors: 0, replies: 50000");
    }

    @Test
    void redisBenchmarkWorks() throws Exception {
        Program.require("redis-benchmark");

        String report = run(
                        List.of("redis-benchmark", "-p", "" + port),
                        "-q -n 16000 -P 16 -t ping,set,get,incr,mset".split(" "))
                .finish(0);

        assertThat(report).containsPattern("MSET.*requests per second").doesNotContain("WARN", "ERR");
        assertThat(Long.parseLong(jedis().get("counter:__rand_int__"))).isGreaterThanOrEqualTo(16_000);
    }
}
