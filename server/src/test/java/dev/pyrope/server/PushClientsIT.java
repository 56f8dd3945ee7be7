package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.TrackingArgs;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import io.lettuce.core.support.caching.CacheAccessor;
import io.lettuce.core.support.caching.CacheFrontend;
import io.lettuce.core.support.caching.ClientSideCaching;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisPubSub;
import redis.clients.jedis.RedisProtocol;
import redis.clients.jedis.params.SetParams;

/** Stock clients that are sent what they did not ask for. One server does for all, because starting it takes longest. */
class PushClientsIT extends ServerFixture {
    private static final int DEAF = 3;

    @Test
    void stockClientsGetTheirPushesAndDeafOnesCannotFillTheHeap() throws Exception {
        environment.put("PYROPE_JAVA_OPTS", "-Xmx32m -XX:TieredStopAtLevel=1");
        serve("--io-threads", "2", "--appendonly", "no", "--save", "", "--notify-keyspace-events", "Ex");
        FutureTask<Long> flood = floodDeafSubscribers();
        Jedis writer = jedis();
        RedisClient lettuce = closeLater(RedisClient.create(RedisURI.create(LOOPBACK.getHostAddress(), port)));

        subscribeWithJedis(RedisProtocol.RESP2, writer);
        subscribeWithJedis(RedisProtocol.RESP3, writer);
        hearOfExpiryWithLettuce(lettuce, writer);
        cacheWithLettuce(lettuce, writer);
        assertThat(flood.get()).as("the deaf subscribers that are left").isLessThan(DEAF);
        assertThat(writer.ping()).isEqualTo("PONG");
    }

    private void subscribeWithJedis(RedisProtocol protocol, Jedis writer) {
        List<String> heard = new ArrayList<>();
        Jedis subscriber = jedis(protocol);
        JedisPubSub listener = new JedisPubSub() {
            @Override
            public void onSubscribe(String channel, int count) {
                writer.publish(channel, "hello");
            }

            @Override
            public void onMessage(String channel, String message) {
                heard.add(message);
                unsubscribe();
            }
        };

        subscriber.subscribe(listener, "news");

        assertThat(heard).containsExactly("hello");
        assertThat(subscriber.ping()).isEqualTo("PONG");
    }

    private void hearOfExpiryWithLettuce(RedisClient lettuce, Jedis writer) throws InterruptedException {
        BlockingQueue<String> heard = new LinkedBlockingQueue<>();
        StatefulRedisPubSubConnection<String, String> connection = closeLater(lettuce.connectPubSub());
        connection.addListener(new RedisPubSubAdapter<>() {
            @Override
            public void message(String pattern, String channel, String key) {
                heard.add(key);
            }
        });
        connection.sync().psubscribe("__keyevent@*:expired");

        writer.set("session", "v", SetParams.setParams().px(1));

        assertThat(heard.take()).isEqualTo("session");
    }

    @SuppressWarnings("deprecation") // It is the cache that applications written for Redis 7.0 use.
    private void cacheWithLettuce(RedisClient lettuce, Jedis writer) {
        Map<String, String> near = new ConcurrentHashMap<>();
        CacheFrontend<String, String> cache = closeLater(ClientSideCaching.enable(
                CacheAccessor.forMap(near), lettuce.connect(), TrackingArgs.Builder.enabled()));
        writer.set("price", "1");
        assertThat(cache.get("price")).isEqualTo("1");
        assertThat(near).containsKey("price");

        writer.set("price", "2");

        assertThat(cache.get("other")).isNull(); // its reply comes after the invalidation
        assertThat(cache.get("price")).isEqualTo("2");
    }

    /**
     * Each stays within its own limit of 32 MB, and together they are sent more than the heap and the sockets hold.
     * That goes on in the background, and its result is the number that got the last message.
     */
    private FutureTask<Long> floodDeafSubscribers() throws IOException {
        for (int channel = 0; channel < DEAF; channel++) {
            Socket deaf = connect();
            deaf.getOutputStream().write(("SUBSCRIBE " + channel + "\r\n").getBytes(US_ASCII));
            assertThat(deaf.getInputStream().read()).isEqualTo('*');
        }
        Jedis publisher = jedis();
        byte[] message = new byte[100_000];
        FutureTask<Long> flood = new FutureTask<>(() -> {
            long receivers = 0;
            for (int round = 0; round < 200; round++) {
                receivers = 0;
                for (int channel = 0; channel < DEAF; channel++) {
                    receivers += publisher.publish(Integer.toString(channel).getBytes(US_ASCII), message);
                }
            }
            return receivers;
        });
        new Thread(flood).start();
        return flood;
    }
}
