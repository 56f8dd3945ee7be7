package dev.pyrope.memcached;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.net.Connection;
import dev.pyrope.net.Handler;
import dev.pyrope.net.Output;
import dev.pyrope.net.Protocol;
import java.lang.reflect.Proxy;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;

/** Stands in for a transport, because a socket can't be told where to cut the input or when the output is full. */
final class Feeder {
    private final Handler handler;
    private final int fullAt;
    private final Output output = new Output();
    private final BlockingQueue<Consumer<Output>> resumptions = new LinkedBlockingQueue<>();
    private final StringBuilder received = new StringBuilder();
    private String backlog = "";
    private long expected;
    private boolean isPaused;
    private boolean isClosed;
    private int mostWritten;

    @SuppressWarnings("unchecked")
    Feeder(Protocol.Loop loop, int fullAt) {
        this.fullAt = fullAt;
        handler = loop.accept((Connection) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Connection.class}, (proxy, method, arguments) -> {
                    switch (method.getName()) {
                        case "expect" -> expected = (Long) arguments[0];
                        case "pause" -> isPaused = true;
                        case "closeAfterFlush" -> isClosed = true;
                        case "resume" ->
                            resumptions.add(arguments == null ? out -> {} : (Consumer<Output>) arguments[0]);
                        default -> throw new UnsupportedOperationException(method.getName());
                    }
                    return null;
                }));
    }

    /** Returns once the handler has done what it can with these further bytes. */
    Feeder feed(String bytes) throws InterruptedException {
        backlog += bytes;
        boolean goesOn = backlog.length() >= expected;
        while (goesOn && !isClosed && !backlog.isEmpty()) {
            expected = 0;
            output.reset(fullAt);
            // What lies around the input must not matter.
            byte[] array = ("\n " + backlog + "\r\n").getBytes(ISO_8859_1);
            backlog = backlog.substring(handler.onInput(array, 2, array.length - 2, output) - 2);
            goesOn = isPaused || output.isFull();
            collect();
            if (isPaused) {
                isPaused = false;
                resumptions.take().accept(output);
                collect();
            }
            expected = goesOn ? 0 : expected;
        }
        return this;
    }

    Handler handler() {
        return handler;
    }

    String received() {
        return received.toString();
    }

    /** The most that the handler wrote in one call or task. */
    int mostWritten() {
        return mostWritten;
    }

    private void collect() {
        mostWritten = Math.max(mostWritten, output.position());
        received.append(new String(output.array(), 0, output.position(), ISO_8859_1));
        output.reset(fullAt);
    }
}
