package dev.pyrope.resp.push;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.RespClient.Frame;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelsTest extends PushFixture {
    private static final int ROUNDS = Integer.getInteger("rounds", 300);

    @Test
    void eachKindOfSubscriptionGetsItsMessagesInItsClientsProtocol() throws IOException {
        RespClient old = connect("SUBSCRIBE news", "PSUBSCRIBE n*", "SSUBSCRIBE news");
        RespClient modern = connect("HELLO 3", "SUBSCRIBE news");

        assertThat(client.pipeline("PUBLISH news a", "SPUBLISH news b", "PUBLISH other c"))
                .containsExactly(":3", ":1", ":0");

        assertThat(pushes(old)).containsExactly("*[message news a]", "*[pmessage n* news a]", "*[smessage news b]");
        assertThat(pushes(modern)).containsExactly(">[message news a]");
        assertThat(client.pipeline("CLIENT KILL TYPE pubsub", "PUBSUB NUMPAT", "PUBLISH news a"))
                .containsExactly(":2", ":0", ":0");
    }

    @Test
    void aClientsOwnMessageStaysOutOfItsTransactionsReply() throws IOException {
        RespClient self = connect("HELLO 3", "SUBSCRIBE news");

        assertThat(self.transact("PUBLISH news a", "ECHO b")).hasToString("*[:1 $\"b\"]");
        assertThat(pushes(self)).containsExactly(">[message news a]");

        self.transact("PUBLISH news late", "UNSUBSCRIBE");
        assertThat(pushes(self)).isEmpty();
    }

    @Test
    void messagesStayInOrderAndBetweenTheConfirmations() throws Exception {
        AtomicBoolean stop = new AtomicBoolean();
        RespClient subscriber = connect();
        CompletableFuture<?> publishing = publishNumbers(stop);
        try {
            for (int round = 0; round < ROUNDS; round++) {
                assertThat(subscriber.ask("SUBSCRIBE", "news").texts()).startsWith("subscribe");
                int expected = Integer.parseInt(subscriber.read().item(2).text());
                Frame next = subscriber.ask("UNSUBSCRIBE");
                for (; next.item(0).text().equals("message"); next = subscriber.read()) {
                    assertThat(Integer.parseInt(next.item(2).text())).isEqualTo(++expected);
                }
                assertThat(subscriber.call("PING")).isEqualTo("+PONG");
            }
        } finally {
            stop.set(true);
            publishing.get();
        }
    }

    @Test
    void aTransactionWhoseReplyIsDroppedTakesNoMessageWithIt() throws Exception {
        AtomicBoolean stop = new AtomicBoolean();
        RespClient subscriber = connect("HELLO 3", "SUBSCRIBE news");
        CompletableFuture<?> publishing = publishNumbers(stop);
        try {
            int expected = 0;
            for (int round = 0; round < ROUNDS; round++) {
                subscriber.write("MULTI\r\nCLIENT REPLY OFF\r\n");
                expected = readNumbersUntil("QUEUED", subscriber, expected);
                subscriber.write("EXEC\r\nCLIENT REPLY ON\r\n");
                expected = readNumbersUntil("OK", subscriber, expected);
            }
        } finally {
            stop.set(true);
            publishing.get();
        }
    }

    @Test
    void aReplyWaitsForABacklogThatTheSocketCannotTake() throws IOException {
        RespClient subscriber = connect("SUBSCRIBE news");
        List<String> sent = IntStream.range(0, 120)
                .mapToObj(number -> number + "x".repeat(number % 2 == 0 ? 200_000 : 9))
                .toList();
        for (String message : sent) {
            client.ask("PUBLISH", "news", message);
        }

        subscriber.write("PING\r\n");

        for (String message : sent) {
            assertThat(subscriber.read().item(2).text()).isEqualTo(message);
        }
        assertThat(subscriber.read().texts()).containsExactly("pong", "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pubsub 2mb 0 0", "pubsub 0 2mb 0"})
    void aSubscriberThatDoesNotReadIsClosedAndTheOthersGoOn(String limit) throws IOException {
        client.ask("CONFIG", "SET", "client-output-buffer-limit", limit);
        connect("SUBSCRIBE news");
        RespClient reader = connect("SUBSCRIBE news");
        String message = "x".repeat(256 << 10);

        String receivers = ":2";
        for (int sent = 0; sent < 1000 && receivers.equals(":2"); sent++) {
            receivers = client.call("PUBLISH", "news", message);
            assertThat(reader.read().item(2).text()).hasSameSizeAs(message);
        }

        assertThat(receivers).isEqualTo(":1");
    }

    @Test
    void aSubscriberMayPassTheSoftLimitForAWhile() throws IOException {
        client.ask("CONFIG", "SET", "client-output-buffer-limit", "pubsub 0 1kb 3600");
        RespClient subscriber = connect("SUBSCRIBE news");

        client.ask("PUBLISH", "news", "x".repeat(5000));

        assertThat(pushes(subscriber)).hasSize(1);
    }

    private CompletableFuture<?> publishNumbers(AtomicBoolean stop) {
        return meanwhile(() -> {
            for (int next = 0; !stop.get(); next += 8) {
                client.pipeline(IntStream.range(next, next + 8)
                        .mapToObj(number -> "PUBLISH news " + number)
                        .toArray(String[]::new));
            }
            return null;
        });
    }

    /** Checks that the messages before a reply count on from {@code first}, and returns the next number. */
    private static int readNumbersUntil(String reply, RespClient subscriber, int first) throws IOException {
        int expected = first;
        for (Frame next = subscriber.read(); !next.text().equals(reply); next = subscriber.read()) {
            if (next.type() == '>') {
                assertThat(Integer.parseInt(next.item(2).text())).isEqualTo(expected++);
            }
        }
        return expected;
    }
}
