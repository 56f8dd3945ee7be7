package dev.pyrope.net.netty;

import dev.pyrope.net.Output;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A connection's output that may not be sent yet, in the order that it was written. */
final class HeldOutput {
    /** The arguments of {@link dev.pyrope.net.Connection#holdOutput}. */
    record Hold(CompletableFuture<?> until, BiConsumer<Throwable, Output> instead) {}

    /** Bytes with no hold of their own wait only for those before them. */
    private record Part(ByteBuffer bytes, @Nullable Hold hold) {}

    private final ArrayDeque<Part> parts = new ArrayDeque<>(1);
    private long size;

    boolean isEmpty() {
        return parts.isEmpty();
    }

    long size() {
        return size;
    }

    /** Takes the output's bytes. The caller resets it before it is written again. */
    void add(Output output, @Nullable Hold hold) {
        if (output.position() > 0 || hold != null) {
            add(Outbox.detach(output), hold);
        }
    }

    /** Takes bytes that nobody else will change. */
    void add(ByteBuffer bytes, @Nullable Hold hold) {
        parts.add(new Part(bytes, hold));
        size += bytes.remaining();
    }

    /**
     * Moves all that may be sent to the outbox.
     *
     * @return the writer of the client's last reply if a hold has failed, and then the rest is dropped; otherwise null
     */
    @Nullable
    Consumer<Output> release(Outbox outbox) {
        for (Part first = parts.peek(); first != null; first = parts.peek()) {
            Hold hold = first.hold();
            if (hold != null) {
                if (!hold.until().isDone()) {
                    break;
                }
                Throwable failure =
                        hold.until().handle((result, thrown) -> thrown).join();
                if (failure != null) {
                    clear();
                    return output -> hold.instead().accept(unwrap(failure), output);
                }
            }
            parts.remove();
            size -= first.bytes().remaining();
            outbox.add(first.bytes());
        }
        return null;
    }

    void clear() {
        parts.clear();
        size = 0;
    }

    private static Throwable unwrap(Throwable failure) {
        Throwable cause = failure.getCause();
        return failure instanceof CompletionException && cause != null ? cause : failure;
    }
}
