package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.ConnectException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import redis.clients.jedis.Jedis;

/** Kills a busy server with SIGKILL, again and again. {@code -Dkills=N} sets how often. */
class CrashIT extends ServerFixture {
    private static final int WRITERS = 3;
    private static final int STEPS_IN_A_PIPELINE = 20;

    /** How many steps a key lives for. With their padding, the keys of a long round don't fit in memory. */
    private static final int WINDOW = 2000;

    private static final String PADDING = "-" + "x".repeat(3000);

    @Test
    @Timeout(value = 1, unit = TimeUnit.HOURS)
    void nothingAcknowledgedIsLostDoubledOrTorn() throws Exception {
        long seed = Long.getLong("seed", System.nanoTime());
        System.out.println("CrashIT seed " + seed);
        Random random = new Random(seed);
        ExecutorService threads = Executors.newCachedThreadPool();
        closeLater(threads::shutdownNow);
        List<Writer> writers = IntStream.range(0, WRITERS)
                .mapToObj(number -> new Writer("w" + number))
                .toList();

        Program server = serve("--appendfsync", "always", "--memory", "16mb");
        for (int round = 0; round < Integer.getInteger("kills", 3); round++) {
            CountDownLatch progress = new CountDownLatch(10 + random.nextInt(150));
            List<Future<?>> running = new ArrayList<>();
            for (Writer writer : writers) {
                Socket socket = connect();
                running.add(threads.submit(() -> writer.writeUntilTheEnd(socket, progress)));
            }
            assertThat(progress.await(2, TimeUnit.MINUTES)).as(server.output()).isTrue();
            TimeUnit.MICROSECONDS.sleep(random.nextInt(5000));
            server.close();
            assertThatExceptionOfType(ConnectException.class)
                    .as("the port of a dead server")
                    .isThrownBy(this::connect);
            for (Future<?> writing : running) {
                writing.get();
            }

            server = serve("--appendfsync", "always", "--memory", random.nextBoolean() ? "16mb" : "64mb");
            Jedis jedis = jedis();
            long keys =
                    writers.stream().mapToLong(writer -> writer.verify(jedis)).sum();
            assertThat(jedis.dbSize()).isEqualTo(keys);
        }
    }

    /** Step N counts to N, sets three keys to N at once, and deletes the key that an earlier step made. */
    private static final class Writer {
        private final String name;
        private long acknowledged;
        private long sent;

        Writer(String name) {
            this.name = name;
        }

        void writeUntilTheEnd(Socket socket, CountDownLatch progress) {
            try {
                BufferedReader replies = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
                while (true) {
                    StringBuilder pipeline = new StringBuilder("BGSAVE\r\n");
                    for (int count = 0; count < STEPS_IN_A_PIPELINE; count++) {
                        pipeline.append("INCR " + name + "\r\n").append(restOfStep(++sent));
                    }
                    socket.getOutputStream().write(pipeline.toString().getBytes(US_ASCII));
                    assertThat(next(replies)).contains("Background sav");
                    while (acknowledged < sent) {
                        assertThat(next(replies)).isEqualTo(":" + (acknowledged + 1));
                        assertThat(next(replies)).isEqualTo("+OK");
                        assertThat(next(replies)).isEqualTo(acknowledged < WINDOW ? ":0" : ":1");
                        acknowledged++;
                    }
                    progress.countDown();
                }
            } catch (IOException killed) {
                // The round is over.
            }
        }

        /** Checks that the server holds a prefix of the commands, finishes its last step, and counts the keys. */
        long verify(Jedis jedis) {
            long step = number(jedis.get(name));
            assertThat(step).isBetween(acknowledged, sent);
            long set = number(jedis.get(name + ":a"));
            assertThat(set).isBetween(Math.max(acknowledged, step - 1), step);
            assertThat(number(jedis.get(name + ":b"))).isEqualTo(set);
            assertThat(jedis.exists(key(set + 1))).isFalse();
            long oldest = set - WINDOW + 1;
            assertThat(jedis.exists(key(oldest - 2))).isFalse();
            if (set < step || set == acknowledged) {
                assertThat(jedis.exists(key(oldest - 1))).isFalse();
            }
            long first = Math.max(1, oldest);
            String[] live = IntStream.rangeClosed((int) first, (int) set)
                    .mapToObj(this::key)
                    .toArray(String[]::new);
            List<String> values = live.length == 0 ? List.of() : jedis.mget(live);
            for (int index = 0; index < live.length; index++) {
                assertThat(values.get(index)).as(live[index]).isEqualTo((first + index) + PADDING);
            }
            acknowledged = step;
            sent = step;
            if (step == 0) {
                return 0;
            }
            jedis.mset(name + ":a", "" + step, key(step), step + PADDING, name + ":b", "" + step);
            jedis.del(key(step - WINDOW));
            return 3 + Math.min(step, WINDOW);
        }

        private String restOfStep(long step) {
            return "MSET %s:a %d %s %d%s %s:b %d\r\nDEL %s\r\n"
                    .formatted(name, step, key(step), step, PADDING, name, step, key(step - WINDOW));
        }

        private String key(long step) {
            return name + ":" + step;
        }

        private static long number(String text) {
            return Long.parseLong(Objects.requireNonNullElse(text, "0"));
        }

        /** A line that the kill cut short is no reply. */
        private static String next(BufferedReader replies) throws IOException {
            StringBuilder line = new StringBuilder();
            for (int next = replies.read(); next != '\n'; next = replies.read()) {
                if (next < 0) {
                    throw new IOException("the server is gone");
                }
                line.append((char) next);
            }
            return line.toString().strip();
        }
    }
}
