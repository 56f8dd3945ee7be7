package dev.pyrope.net.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.net.Connection;
import dev.pyrope.net.Handler;
import dev.pyrope.net.Output;
import dev.pyrope.net.Protocol;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.CRC32;

/**
 * A toy protocol of lines. The first byte of a request says what to do:
 *
 * <pre>
 * e TEXT   echo the text          f N   reply with N bytes of 'x'     b N   checksum the N bytes after the line
 * s        suspend                q     say "bye" and close           n     do nothing, silently
 * t        throw                  o     ask for too much memory     w     work a little, silently
 * p        pause                  h     hold the output, and return
 * </pre>
 */
final class LineProtocol implements Protocol {
    final BlockingQueue<Connection> accepted = new LinkedBlockingQueue<>();
    final BlockingQueue<Connection> suspended = new LinkedBlockingQueue<>();
    final BlockingQueue<CompletableFuture<Void>> holds = new LinkedBlockingQueue<>();
    final AtomicLong requests = new AtomicLong();
    final AtomicInteger openLoops = new AtomicInteger();
    final AtomicInteger openHandlers = new AtomicInteger();
    final List<String> brokenPromises = new CopyOnWriteArrayList<>();

    @Override
    public Protocol.Loop openLoop() {
        openLoops.incrementAndGet();
        return new LineLoop();
    }

    @Override
    public byte[] refusal() {
        return "full\n".getBytes(ISO_8859_1);
    }

    static void reply(Output output, String line) {
        output.write((line + "\n").getBytes(ISO_8859_1));
    }

    private void check(boolean kept, String promise) {
        if (!kept) {
            brokenPromises.add(promise);
        }
    }

    private final class LineLoop implements Protocol.Loop {
        private final Thread thread = Thread.currentThread();
        private int handlers;
        private boolean inCall;

        @Override
        public Handler accept(Connection connection) {
            checkCall();
            handlers++;
            openHandlers.incrementAndGet();
            accepted.add(connection);
            return new LineHandler(this, connection);
        }

        @Override
        public void close() {
            checkCall();
            check(handlers == 0, "a loop closes after its handlers");
            openLoops.decrementAndGet();
        }

        void checkCall() {
            check(Thread.currentThread().equals(thread), "calls are made on the loop");
            check(!inCall, "no call is made inside another");
        }
    }

    private final class LineHandler implements Handler {
        private final LineLoop loop;
        private final Connection connection;
        private int left;
        private boolean closed;
        private boolean stopped;

        LineHandler(LineLoop loop, Connection connection) {
            this.loop = loop;
            this.connection = connection;
        }

        @Override
        public int onInput(byte[] input, int from, int to, Output output) {
            loop.checkCall();
            check(!closed, "onClose is the last call");
            check(to > from && to - from >= left, "what was left is shown again");
            check(output.position() == 0, "the output starts empty");
            loop.inCall = true;
            try {
                int at = from;
                stopped = false;
                while (!stopped && !output.isFull()) {
                    at = run(input, at, to, output);
                }
                left = to - at;
                return at;
            } finally {
                loop.inCall = false;
            }
        }

        @Override
        public void onAbort(String reason, Output output) {
            loop.checkCall();
            reply(output, "aborted: " + reason);
        }

        @Override
        public void onClose() {
            loop.checkCall();
            check(!closed, "onClose is called once");
            closed = true;
            loop.handlers--;
            openHandlers.decrementAndGet();
        }

        private int run(byte[] input, int from, int to, Output output) {
            int end = from;
            while (end < to && input[end] != '\n') {
                end++;
            }
            if (end == to) {
                stopped = true;
                return from;
            }
            String argument = end - from > 2 ? new String(input, from + 2, end - from - 2, ISO_8859_1) : "";
            int next = end + 1;
            switch (input[from]) {
                case 'e' -> reply(output, argument);
                case 'f' -> fill(output, Integer.parseInt(argument));
                case 'b' -> {
                    int length = Integer.parseInt(argument);
                    if (to - next < length) {
                        connection.expect((long) next - from + length);
                        stopped = true;
                        return from;
                    }
                    CRC32 checksum = new CRC32();
                    checksum.update(input, next, length);
                    reply(output, Long.toString(checksum.getValue()));
                    next += length;
                }
                case 's' -> {
                    connection.suspend();
                    suspended.add(connection);
                    stopped = true;
                }
                case 'p' -> {
                    connection.pause();
                    suspended.add(connection);
                    stopped = true;
                }
                case 'h' -> {
                    CompletableFuture<Void> until = new CompletableFuture<>();
                    connection.holdOutput(until, (failure, last) -> reply(last, failure.getMessage()));
                    holds.add(until);
                    connection.suspend();
                    connection.resume();
                    stopped = true;
                }
                case 'q' -> {
                    connection.closeAfterFlush();
                    reply(output, "bye");
                    stopped = true;
                }
                case 'n' -> {}
                case 'w' -> LockSupport.parkNanos(50_000);
                case 'o' -> output.ensure(Integer.MAX_VALUE);
                default -> {
                    reply(output, "half a reply");
                    throw new IllegalStateException("thrown on request");
                }
            }
            requests.incrementAndGet();
            return next;
        }

        private static void fill(Output output, int length) {
            byte[] array = output.ensure(length + 1);
            int at = output.position();
            Arrays.fill(array, at, at + length, (byte) 'x');
            array[at + length] = '\n';
            output.position(at + length + 1);
        }
    }
}
