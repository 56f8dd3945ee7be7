package dev.pyrope.server;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.session.FindByIndexNameSessionRepository.PRINCIPAL_NAME_INDEX_NAME;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.redisson.Redisson;
import org.redisson.api.RBlockingQueue;
import org.redisson.api.RFuture;
import org.redisson.api.RLock;
import org.redisson.api.RMapCache;
import org.redisson.api.RRateLimiter;
import org.redisson.api.RateType;
import org.redisson.api.RedissonClient;
import org.redisson.api.map.event.EntryCreatedListener;
import org.redisson.config.Config;
import org.springframework.session.data.redis.RedisIndexedSessionRepository;
import org.springframework.session.data.redis.RedisIndexedSessionRepository.RedisSession;
import org.springframework.session.events.AbstractSessionEvent;
import org.springframework.session.events.SessionCreatedEvent;
import org.springframework.session.events.SessionDeletedEvent;
import org.springframework.session.events.SessionExpiredEvent;

/**
 * Redisson and Spring Session, as they are shipped. They keep their own time, so a test waits for what they announce.
 * {@code -Dpeer=PORT} runs the tests against an empty redis-server on loopback instead.
 */
@Timeout(120)
class FrameworksTest {
    private static final long PATIENCE_SECONDS = 60;

    /** Redisson tells a lock's owners apart by the ids of their threads. */
    private static final long OTHER_THREAD = -7;

    private static int port = Integer.getInteger("peer", 0);
    private static LocalServer server;
    private static RedissonClient redisson;

    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        if (port == 0) {
            port = ServerFixture.freePort();
            server = new LocalServer(directory, "--port=" + port);
        }
        Config config = new Config();
        config.useSingleServer().setAddress("redis://127.0.0.1:" + port);
        redisson = Redisson.create(config);
    }

    @AfterAll
    static void stop() {
        if (redisson != null) {
            redisson.shutdown(0, PATIENCE_SECONDS, SECONDS);
        }
        if (server != null) {
            server.close();
        }
    }

    @Test
    @SuppressWarnings("LockNotBeforeTry") // The lock ends with the server.
    void aRedissonLockIsReentrantAndPassesToItsWaiter() throws Exception {
        RLock lock = redisson.getLock("lock");
        lock.lock();
        lock.lock();
        assertThat(lock.getHoldCount()).isEqualTo(2);
        assertThat(await(lock.tryLockAsync(OTHER_THREAD))).isFalse();

        RFuture<Void> waiter = lock.lockAsync(100, MILLISECONDS, OTHER_THREAD);
        lock.unlock();
        assertThat(waiter.isDone()).isFalse();
        lock.unlock();
        await(waiter);

        assertThat(lock.tryLock(PATIENCE_SECONDS, SECONDS))
                .as("once the waiter's lease has run out")
                .isTrue();
        lock.unlock();
        assertThat(lock.isLocked()).isFalse();
    }

    @Test
    void aRedissonMapCacheAnnouncesExpiresAndBoundsItsEntries() throws Exception {
        RMapCache<String, List<Integer>> cache = redisson.getMapCache("cache");
        CompletableFuture<List<Integer>> created = new CompletableFuture<>();
        cache.addListener((EntryCreatedListener<String, List<Integer>>) event -> created.complete(event.getValue()));
        List<Integer> value = new ArrayList<>(List.of(0, -1, 255));

        cache.put("lasting", value, 1, HOURS);
        cache.put("brief", value, 50, MILLISECONDS);
        assertThat(created.get(PATIENCE_SECONDS, SECONDS)).isEqualTo(value);
        assertThat(cache.putIfAbsent("lasting", new ArrayList<>())).isEqualTo(value);
        assertThat(cache.remainTimeToLive("lasting")).isBetween(1L, HOURS.toMillis(1));
        while (cache.containsKey("brief")) {
            Thread.onSpinWait();
        }
        assertThat(cache.readAllMap()).isEqualTo(Map.of("lasting", value));

        RMapCache<Integer, Integer> bounded = redisson.getMapCache("bounded");
        bounded.setMaxSize(2);
        IntStream.range(0, 5).forEach(number -> bounded.put(number, number));
        assertThat(bounded.readAllKeySet()).hasSize(2).contains(4);
    }

    @Test
    void aRedissonRateLimiterRunsOutAndRefills() {
        RRateLimiter hourly = redisson.getRateLimiter("hourly");
        assertThat(hourly.trySetRate(RateType.OVERALL, 3, Duration.ofHours(1))).isTrue();
        assertThat(List.of(hourly.tryAcquire(2), hourly.tryAcquire(2), hourly.tryAcquire(), hourly.tryAcquire()))
                .containsExactly(true, false, true, false);
        assertThat(hourly.availablePermits()).isZero();

        RRateLimiter quick = redisson.getRateLimiter("quick");
        quick.trySetRate(RateType.OVERALL, 2, Duration.ofMillis(100));
        quick.acquire(2);
        assertThat(quick.tryAcquire(2, Duration.ofSeconds(PATIENCE_SECONDS))).isTrue();
    }

    @Test
    @SuppressWarnings("deprecation") // The delayed queue's successor is not in Redisson's open edition.
    void aRedissonQueueWakesItsTakerAndDeliversDelayedItems() throws Exception {
        RBlockingQueue<String> queue = redisson.getBlockingQueue("queue");
        RFuture<String> taker = queue.takeAsync();
        queue.addAll(List.of("first", "second", "third"));
        assertThat(await(taker)).isEqualTo("first");
        List<String> rest = new ArrayList<>();
        queue.drainTo(rest);
        assertThat(rest).containsExactly("second", "third");

        var delayed = redisson.getDelayedQueue(queue);
        delayed.offer("tomorrow", 24, HOURS);
        delayed.offer("soon", 50, MILLISECONDS);
        assertThat(queue.poll(PATIENCE_SECONDS, SECONDS)).isEqualTo("soon");
        assertThat(delayed.readAll()).containsExactly("tomorrow");
        delayed.destroy();
    }

    @Test
    void springSessionFindsSessionsAndHearsOfTheirCreationDeletionAndExpiry() throws Exception {
        try (SpringSessions spring = new SpringSessions(port)) {
            RedisIndexedSessionRepository sessions = spring.repository;
            RedisSession kept = logIn(spring);
            RedisSession brief = logIn(spring);
            assertThat(sessions.findByPrincipalName("ada")).containsOnlyKeys(kept.getId(), brief.getId());

            brief.setMaxInactiveInterval(Duration.ofSeconds(1));
            sessions.save(brief);
            String oldId = kept.getId();
            kept.changeSessionId();
            kept.setAttribute("cart", 3);
            sessions.save(kept);
            assertThat(sessions.findById(oldId)).isNull();
            assertThat(sessions.findById(kept.getId()).<Integer>getAttribute("cart"))
                    .isEqualTo(3);

            assertNext(spring, SessionExpiredEvent.class, brief);
            assertThat(sessions.findByPrincipalName("ada")).containsOnlyKeys(kept.getId());

            sessions.deleteById(kept.getId());
            assertNext(spring, SessionDeletedEvent.class, kept);
            assertThat(sessions.findByPrincipalName("ada")).isEmpty();
        }
    }

    private static RedisSession logIn(SpringSessions spring) throws InterruptedException {
        RedisSession session = spring.repository.createSession();
        session.setAttribute(PRINCIPAL_NAME_INDEX_NAME, "ada");
        spring.repository.save(session);
        assertNext(spring, SessionCreatedEvent.class, session);
        return session;
    }

    private static void assertNext(
            SpringSessions spring, Class<? extends AbstractSessionEvent> kind, RedisSession session)
            throws InterruptedException {
        assertThat(spring.events.poll(PATIENCE_SECONDS, SECONDS))
                .isInstanceOfSatisfying(
                        kind, event -> assertThat(event.getSessionId()).isEqualTo(session.getId()));
    }

    private static <T> T await(RFuture<T> future) throws Exception {
        return future.get(PATIENCE_SECONDS, SECONDS);
    }
}
