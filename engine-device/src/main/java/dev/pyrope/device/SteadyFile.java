package dev.pyrope.device;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.CompletionHandler;
import java.nio.file.FileSystemException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * A file that an interrupt does not close, as it closes a {@link java.nio.channels.FileChannel} for all its users.
 *
 * <p>An asynchronous channel ignores interrupts. On Unix it hands each positional read or write to an executor, and the
 * one here runs that at once on the calling thread. So a read is one system call, with no lock and no hand-off.
 */
final class SteadyFile implements Closeable {
    /** The JDK copies a heap buffer through a native one of the same size, and keeps that for the thread's life. */
    private static final int LARGEST_TRANSFER = 1 << 20;

    private static final ExecutorService CALLER = new CallerRuns();

    private final Path path;
    private final AsynchronousFileChannel channel;

    SteadyFile(Path path, OpenOption... options) throws IOException {
        this.path = path;
        channel = AsynchronousFileChannel.open(path, Set.of(options), CALLER);
    }

    void read(long offset, ByteBuffer target) throws IOException {
        int length = target.remaining();
        if (offset > Long.MAX_VALUE - length || (length == 0 && offset > channel.size())) {
            throw Segments.endsEarly(path.toString(), offset, length);
        }
        while (target.hasRemaining()) {
            Transfer transfer = new Transfer();
            channel.read(nextPart(target), offset + length - target.remaining(), target, transfer);
            if (await(transfer, "read at offset " + offset) < 0) {
                throw Segments.endsEarly(path.toString(), offset, length);
            }
        }
    }

    void write(long offset, ByteBuffer source) throws IOException {
        for (long next = offset; source.hasRemaining(); ) {
            Transfer transfer = new Transfer();
            channel.write(nextPart(source), next, source, transfer);
            next += await(transfer, "write at offset " + next);
        }
    }

    /** Syncs a file's bytes and length, or a directory's entries. */
    void sync() throws IOException {
        try {
            channel.force(false);
        } catch (IOException e) {
            throw failure("sync", e);
        }
    }

    boolean isOpen() {
        return channel.isOpen();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private static ByteBuffer nextPart(ByteBuffer buffer) {
        return buffer.slice(buffer.position(), Math.min(buffer.remaining(), LARGEST_TRANSFER));
    }

    private int await(Transfer transfer, String what) throws IOException {
        try {
            return transfer.count.join();
        } catch (CompletionException e) {
            throw failure(what, e.getCause() != null ? e.getCause() : e);
        }
    }

    private IOException failure(String what, Throwable cause) {
        String reason = cause.getMessage() != null ? cause.getMessage() : "the file is closed";
        IOException failure = new FileSystemException(path.toString(), null, "can't " + what + ": " + reason);
        failure.initCause(cause);
        return failure;
    }

    /** Moves the whole buffer's position over the part that was transferred. */
    private static final class Transfer implements CompletionHandler<Integer, ByteBuffer> {
        final CompletableFuture<Integer> count = new CompletableFuture<>();

        @Override
        public void completed(Integer bytes, ByteBuffer whole) {
            whole.position(whole.position() + Math.max(0, bytes));
            count.complete(bytes);
        }

        @Override
        public void failed(Throwable failure, ByteBuffer whole) {
            count.completeExceptionally(failure);
        }
    }

    private static final class CallerRuns extends AbstractExecutorService {
        @Override
        public void execute(Runnable task) {
            task.run();
        }

        @Override
        public void shutdown() {}

        @Override
        public List<Runnable> shutdownNow() {
            return List.of();
        }

        @Override
        public boolean isShutdown() {
            return false;
        }

        @Override
        public boolean isTerminated() {
            return false;
        }

        @Override
        public boolean awaitTermination(long timeout, TimeUnit unit) {
            return false;
        }
    }
}
