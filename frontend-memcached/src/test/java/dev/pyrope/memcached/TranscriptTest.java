package dev.pyrope.memcached;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.net.Protocol;
import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(120)
class TranscriptTest {
    private static final String ALL = "dev.pyrope.memcached.Transcript#all";

    private static TestServer server;
    private static Protocol.Loop loop;

    @BeforeAll
    static void start() throws IOException {
        server = new TestServer(Settings.DEFAULTS);
        loop = server.protocol.openLoop();
    }

    @AfterAll
    static void stop() throws IOException {
        loop.close();
        server.close();
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void eachRequestIsAnsweredBeforeTheNextIsSent(Transcript transcript) throws IOException {
        empty();
        Wire client = server.connect();
        for (Transcript.Step step : transcript.steps()) {
            if (step.isSent()) {
                client.write(step.bytes());
            } else {
                assertThat(client.readLine() + "\r\n").isEqualTo(step.bytes());
            }
        }
        client.write("quit\r\n");
        assertThat(client.readToEnd()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void theAnswersAreTheSameWhereverTheInputIsCut(Transcript transcript) throws InterruptedException {
        String sent = transcript.bytes(true);
        for (int cut = 0; cut < sent.length(); cut++) {
            empty();
            Feeder feeder =
                    new Feeder(loop, 1 << 16).feed(sent.substring(0, cut)).feed(sent.substring(cut));
            assertThat(feeder.received()).as("cut at %d", cut).isEqualTo(transcript.bytes(false));
        }
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void theAnswersAreTheSameWhenEachFillsTheOutput(Transcript transcript) throws InterruptedException {
        empty();
        assertThat(new Feeder(loop, 1).feed(transcript.bytes(true)).received()).isEqualTo(transcript.bytes(false));
    }

    private static void empty() {
        server.store
                .keyspace("memcached")
                .scan((key, item) -> server.store.keyspace("memcached").delete(key));
    }
}
