package dev.pyrope.resp.push;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;

/** Adds further clients, which fall on different loops, and a clock that the test moves. */
public abstract class PushFixture extends ServerFixture {
    public final AtomicLong millis = new AtomicLong(1_700_000_000_000L);
    private final List<RespClient> others = new ArrayList<>();

    @Override
    public Store.Builder store() {
        return super.store().clock(() -> Instant.ofEpochMilli(millis.get()));
    }

    /** A new client that has sent these inline commands, and read one reply to each. */
    public RespClient connect(String... lines) throws IOException {
        RespClient other = server.connect();
        others.add(other);
        if (lines.length > 0) {
            assertThat(other.pipeline(lines)).noneMatch(reply -> reply.startsWith("-"));
        }
        return other;
    }

    /** All that a client has been pushed by now, which is whatever comes before the reply to a PING. */
    public static List<String> pushes(RespClient receiver) throws IOException {
        List<String> pushes = new ArrayList<>();
        for (String next = receiver.call("PING");
                !next.matches("(?i).*pong.*");
                next = receiver.read().toString()) {
            pushes.add(next.replace("$", "").replace("\"", ""));
        }
        return pushes;
    }

    /** Asks until the reply to a command has this text. */
    public void await(String text, String... command) throws IOException {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        while (!client.call(command).contains(text)) {
            assertThat(System.nanoTime() - deadline).as("the wait for %s", text).isNegative();
        }
    }

    /** Runs work on a thread of its own. */
    public static CompletableFuture<?> meanwhile(Callable<?> work) {
        CompletableFuture<Object> done = new CompletableFuture<>();
        new Thread(() -> {
                    try {
                        done.complete(work.call());
                    } catch (Exception | AssertionError failure) {
                        done.completeExceptionally(failure);
                    }
                })
                .start();
        return done;
    }

    @AfterEach
    public final void closeOthers() throws IOException {
        for (RespClient other : others) {
            other.close();
        }
    }
}
