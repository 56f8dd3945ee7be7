package dev.pyrope.device;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * A file that an interrupt does not close, as it closes a {@link java.nio.channels.FileChannel} for all its users.
 *
 * <p>An asynchronous channel ignores interrupts. On Unix it hands each positional read or write to an executor, and the
 * one here runs that at once on the calling thread. So a read is one system call, with no hand-off, and the reads of one file overlap.
 */
final class SteadyFile implements Closeable {
    /** The JDK copies a heap buffer through a native one of the same size, and keeps that for the thread's life. */
    private static final int LARGEST_TRANSFER = 256 << 10;

    private static final ExecutorService CALLER = new CallerRuns();

    private final Path path;
    private final AsynchronousFileChannel channel;

    SteadyFile(Path path, OpenOption... options) throws IOException {
        this.path = path;
        channel = AsynchronousFileChannel.open(path, Set.of(options), CALLER);
    }

    void read(long offset, ByteBuffer target) throws IOException {
        int length = target.remaining();
        if (offset > Long.MAX_VALUE - length || (length == 0 && offset > Files.size(path))) {
            throw Segments.endsEarly(path.toString(), offset, length);
        }
        while (target.hasRemaining()) {
            if (transfer(Direction.READ, offset + length - target.remaining(), target) < 0) {
                throw Segments.endsEarly(path.toString(), offset, length);
            }
        }
    }

    /** Writes a first part of what remains of the buffer, and returns its length. */
    int writeSome(long offset, ByteBuffer source) throws IOException {
        return transfer(Direction.WRITE, offset, source);
    }

    /** Syncs a file's bytes and length. */
    void sync() throws IOException {
        force(false);
    }

    /** Syncs a directory's entries, which some file systems count as metadata. */
    void syncEntries() throws IOException {
        force(true);
    }

    /**
     * Locks the file until it is closed, and tells whether it did, which it can't while another process has the lock.
     *
     * @throws java.nio.channels.OverlappingFileLockException if this process has it
     */
    boolean tryLock() throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (IOException e) {
            throw failure("lock", e);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            channel.close();
        } catch (IOException e) {
            throw failure("close", e);
        }
    }

    private void force(boolean withMetadata) throws IOException {
        try {
            channel.force(withMetadata);
        } catch (IOException e) {
            throw failure("sync", e);
        }
    }

    private int transfer(Direction direction, long offset, ByteBuffer buffer) throws IOException {
        int limit = buffer.limit();
        buffer.limit(buffer.position() + Math.min(buffer.remaining(), LARGEST_TRANSFER));
        try {
            return Background.await(
                    direction == Direction.READ ? channel.read(buffer, offset) : channel.write(buffer, offset));
        } catch (IOException e) {
            throw failure((direction == Direction.READ ? "read" : "write") + " at offset " + offset, e);
        } finally {
            buffer.limit(limit);
        }
    }

    private IOException failure(String what, IOException cause) {
        String reason = cause.getMessage() != null ? cause.getMessage() : "the file is closed";
        IOException failure = new FileSystemException(path.toString(), null, "can't " + what + ": " + reason);
        failure.initCause(cause);
        return failure;
    }

    private enum Direction {
        READ,
        WRITE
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
