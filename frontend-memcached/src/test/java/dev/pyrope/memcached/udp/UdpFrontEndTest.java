package dev.pyrope.memcached.udp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.net.Connection;
import dev.pyrope.net.DatagramPort;
import dev.pyrope.net.Handler;
import dev.pyrope.net.Output;
import dev.pyrope.net.Protocol;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Drives the framing with a toy protocol of single letters: {@code p} pauses, {@code h} holds the output, {@code q} closes,
 * {@code t} throws, {@code k} writes a kilobyte, {@code ?} is an unfinished request, and the others are echoed.
 */
class UdpFrontEndTest {
    private static final InetSocketAddress ADDRESS = new InetSocketAddress(InetAddress.getLoopbackAddress(), 1);

    private final List<String> sent = new ArrayList<>();
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private final Queue<Connection> paused = new ArrayDeque<>();
    private final Queue<CompletableFuture<Void>> holds = new ArrayDeque<>();
    private final UdpFrontEnd frontEnd = new UdpFrontEnd(new Letters());
    private int openHandlers;

    @AfterEach
    void everyHandlerIsClosedOnce() {
        frontEnd.onClose();
        assertThat(openHandlers).isZero();
    }

    @Test
    void aLongReplyIsNumberedAndCutIntoDatagramsOf1400Bytes() {
        request(0xABCD, "a".repeat(1392));
        request(7, "b".repeat(2 * 1392) + "c");

        assertThat(sent)
                .containsExactly(
                        frame(0xABCD, 0, 1, "a".repeat(1392)),
                        frame(7, 0, 3, "b".repeat(1392)),
                        frame(7, 1, 3, "b".repeat(1392)),
                        frame(7, 2, 3, "c"));
    }

    @Test
    void whatIsNoWholeRequestGetsNoAnswerAndLeavesNoTrace() {
        for (String datagram : List.of("", "abc", frame(1, 0, 1, ""), frame(2, 0, 2, "a"), frame(3, 0, 0, "a"))) {
            receive(datagram);
        }
        request(4, "?");
        request(5, "a?b");
        request(6, "cqd");

        assertThat(sent).containsExactly(frame(5, 0, 1, "a"), frame(6, 0, 1, "c"));
        assertThat(openHandlers).isZero();
    }

    @Test
    void aRequestThatWaitsKeepsItsBytesAndLetsOthersPass() {
        request(1, "apbpc");
        request(2, "xxxxx");
        paused.remove().resume(output -> output.write((byte) '1'));
        runTasks();
        assertThat(sent).containsExactly(frame(2, 0, 1, "xxxxx"));

        paused.remove().resume();
        runTasks();

        assertThat(sent).endsWith(frame(1, 0, 1, "a1bc"));
    }

    @Test
    void aHeldReplyIsSentOrReplacedAsItsFutureEnds() {
        request(1, "ahb");
        request(2, "chd");
        assertThat(sent).isEmpty();

        holds.remove().complete(null);
        holds.remove().completeExceptionally(new IllegalStateException("no disk"));
        runTasks();

        assertThat(sent).containsExactly(frame(1, 0, 1, "ab"), frame(2, 0, 1, "no disk"));
    }

    @Test
    void aReplyPastTheLimitOrAFailureGivesOnlyAnError() {
        String half = "k".repeat(UdpFrontEnd.MAX_REPLY / 2048);
        request(1, half + half + "a");
        request(2, half + "p" + half + "a");
        paused.remove().resume();
        runTasks();
        request(3, "at");

        assertThat(sent)
                .containsExactly(
                        frame(1, 0, 1, "the reply is too long for UDP"),
                        frame(2, 0, 1, "the reply is too long for UDP"),
                        frame(3, 0, 1, "internal error"));
    }

    @Test
    void requestsAreDroppedWhileTooManyWait() {
        for (int id = 0; id < UdpFrontEnd.MAX_WAITING + 10; id++) {
            request(id, "p");
        }
        assertThat(paused).hasSize(UdpFrontEnd.MAX_WAITING);

        paused.remove().close();
        runTasks();
        request(1, "a");

        assertThat(sent).containsExactly(frame(1, 0, 1, "a"));
    }

    @Test
    void repliesThatGrowAsTheyWaitStayWithinTheirTotal() {
        int fitting = UdpFrontEnd.MAX_WAITING_BYTES >> 20;
        for (int id = 0; id <= fitting; id++) {
            request(id, "pp");
        }
        for (int id = 0; id <= fitting; id++) {
            paused.remove().resume(output -> output.write(new byte[(1 << 20) - 1]));
        }
        runTasks();
        assertThat(sent).containsExactly(frame(fitting, 0, 1, "too many UDP replies are waiting"));

        paused.remove().close();
        runTasks();
        request(1, "k".repeat(1000) + "p");
        assertThat(sent).hasSize(1);
    }

    @Test
    void aFailureToKeepAReplyEndsItsExchange() {
        request(1, "app");
        // Copying such an output fails where a lack of memory would.
        paused.remove().resume(output -> output.position(output.array().length + 1));
        runTasks();

        assertThat(sent).containsExactly(frame(1, 0, 1, "internal error"));
        assertThat(openHandlers).isZero();
    }

    @Test
    void anErrorIsNotAnsweredSoTwoServersCannotKeepEachOtherBusy() {
        request(1, "ERROR\r\n");
        request(2, "CLIENT_ERROR bad\r\n");
        request(3, "SERVER_ERROR no\r\n");
        request(4, "ERR");

        assertThat(sent).containsExactly(frame(4, 0, 1, "ERR"));
    }

    private void request(int id, String letters) {
        receive(frame(id, 0, 1, letters));
    }

    private void receive(String datagram) {
        byte[] lent = datagram.getBytes(ISO_8859_1);
        frontEnd.onDatagram(lent, lent.length, ADDRESS, new Port());
        Arrays.fill(lent, (byte) '!');
    }

    private void runTasks() {
        while (!tasks.isEmpty()) {
            tasks.remove().run();
        }
    }

    private static String frame(int id, int sequence, int total, String payload) {
        return new String(new int[] {id >> 8, id & 0xFF, 0, sequence, 0, total, 0, 0}, 0, 8) + payload;
    }

    private final class Port implements DatagramPort {
        @Override
        public InetSocketAddress address() {
            return ADDRESS;
        }

        @Override
        public void send(byte[] bytes, int offset, int length, InetSocketAddress receiver) {
            sent.add(new String(bytes, offset, length, ISO_8859_1));
        }

        @Override
        public void execute(Runnable task) {
            tasks.add(task);
        }
    }

    private final class Letters implements Protocol, Protocol.Loop {
        @Override
        public Loop openLoop() {
            return this;
        }

        @Override
        public byte[] refusal() {
            throw new AssertionError("UDP has no connections to refuse");
        }

        @Override
        public Handler accept(Connection connection) {
            openHandlers++;
            return new LetterHandler(connection);
        }

        @Override
        public void close() {
            assertThat(openHandlers).isZero();
        }
    }

    private final class LetterHandler implements Handler {
        private final Connection connection;

        LetterHandler(Connection connection) {
            this.connection = connection;
        }

        @Override
        public int onInput(byte[] input, int from, int to, Output output) {
            int at = from;
            while (at < to && input[at] != '?' && !output.isFull()) {
                byte letter = input[at++];
                switch (letter) {
                    case 'p' -> {
                        connection.pause();
                        paused.add(connection);
                        return at;
                    }
                    case 'q' -> {
                        connection.closeAfterFlush();
                        return at;
                    }
                    case 'h' -> {
                        CompletableFuture<Void> until = new CompletableFuture<>();
                        holds.add(until);
                        connection.holdOutput(until, (failure, last) -> onAbort(failure.getMessage(), last));
                    }
                    case 't' -> throw new IllegalStateException("thrown on request");
                    case 'k' -> output.write(new byte[1024]);
                    default -> output.write(letter);
                }
            }
            return at;
        }

        @Override
        public void onAbort(String reason, Output output) {
            output.write(reason.getBytes(ISO_8859_1));
        }

        @Override
        public void onClose() {
            openHandlers--;
        }
    }
}
