package dev.pyrope.bench.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoadGeneratorTest {
    private static final String PADDING = "vvvvvvvvvvvvvvvvvvvvvvvv";
    private static final Duration BRIEFLY = Duration.ofMillis(20);

    private final Map<String, String> data = new ConcurrentHashMap<>();
    private final AtomicLong served = new AtomicLong();

    private String obey(List<String> command) {
        served.incrementAndGet();
        if (command.get(0).equals("GET")) {
            return "$32\r\n" + data.get(command.get(1)) + "\r\n";
        }
        data.put(command.get(1), command.get(2));
        return "+OK\r\n";
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 512, 513, 5000})
    void loadsEachKeyOnce(int keys) throws IOException {
        try (ScriptedServer server = new ScriptedServer(this::obey);
                LoadGenerator generator = new LoadGenerator(server.address(), 3, ServerProcess.PATIENCE)) {
            assertThat(generator.load(keys).requests()).isEqualTo(keys);
        }
        assertThat(served).hasValue(keys);
        assertThat(data).hasSize(keys).allSatisfy((key, value) -> {
            assertThat(Integer.parseInt(key.substring("key:".length()))).isLessThan(keys);
            assertThat(value).isEqualTo(key.substring(8) + PADDING);
        });
    }

    /** The deepest batch is more than a socket takes in one write. */
    @ParameterizedTest
    @CsvSource({"GET, 1", "SET, 1", "GET, 512", "SET, 16", "SET, 100000"})
    void countsExactlyTheRequestsThatWereAnswered(Request request, int depth) throws IOException {
        try (ScriptedServer server = new ScriptedServer(this::obey);
                LoadGenerator generator = new LoadGenerator(server.address(), 2, ServerProcess.PATIENCE)) {
            generator.load(100);
            LoadGenerator.Result result = generator.measure(request, depth, 100, BRIEFLY);
            assertThat(result.requests()).isPositive().isEqualTo(served.get() - 100);
            assertThat(result.requests() % depth).isZero();
            assertThat(result.perSecond()).isPositive();
            assertThat(data).hasSize(100);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"$-1\r\n", "-ERR no\r\n", "$32\r\n00000001" + PADDING + "\r\n", "$32\r\n00000000vvw"})
    void oneWrongReplyAmongRightOnesEndsTheRun(String wrong) {
        String right = "$32\r\n00000000" + PADDING + "\r\n";
        assertThatIOException()
                .isThrownBy(
                        () -> get(command -> served.incrementAndGet() == 11 ? wrong : right, ServerProcess.PATIENCE))
                .withMessageMatching("expected the reply \".+\" but got \".+\"");
    }

    @Test
    void aServerThatHangsUpEndsTheRun() {
        assertThatIOException()
                .isThrownBy(() -> get(command -> served.incrementAndGet() == 16 ? null : "", ServerProcess.PATIENCE))
                .withMessage("the server closed a connection");
    }

    @Test
    void aSilentServerEndsTheRun() {
        assertThatIOException().isThrownBy(() -> get(command -> "", BRIEFLY)).withMessage("no reply in 20 ms");
    }

    private static void get(Function<List<String>, String> script, Duration patience) throws IOException {
        try (ScriptedServer server = new ScriptedServer(script);
                LoadGenerator generator = new LoadGenerator(server.address(), 1, patience)) {
            generator.measure(Request.GET, 16, 1, BRIEFLY);
        }
    }
}
