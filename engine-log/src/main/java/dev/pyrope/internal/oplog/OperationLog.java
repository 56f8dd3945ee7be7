package dev.pyrope.internal.oplog;

import dev.pyrope.device.Device;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * The writing side of an operation log. Safe from any number of threads. If one append returns before another begins,
 * their entries are replayed in that order.
 *
 * <p>Methods that wait for the device do the I/O themselves unless another thread is at it, so they need no background
 * thread. They leave an interrupt pending.
 */
public final class OperationLog {
    private final Device device;
    private final long id;
    private final Backlog backlog;
    private final Committer committer;
    private final BackgroundWriter writer;
    private final AtomicBoolean closed = new AtomicBoolean();

    /**
     * Writes nothing until there is an entry.
     *
     * @param position where to go on, in a new segment: 0, or what {@link OperationReader#replay} returned
     * @param bufferSize how many unwritten bytes make the log {@linkplain #isBehind behind}
     * @param onFailure called once, on the first failed write or sync, before any waiter hears of it; nothing is written
     *     or acknowledged afterwards. It must not wait, as it may be called from {@link #append} if memory runs out.
     */
    public OperationLog(Device device, long id, long position, int bufferSize, Consumer<IOException> onFailure) {
        this.device = device;
        this.id = id;
        backlog = new Backlog(position, bufferSize);
        committer = new Committer(backlog, new Drain(device, id, backlog), onFailure);
        writer = new BackgroundWriter(backlog, committer);
    }

    /** Whether a segment is one of the log with this id. */
    public static boolean belongsTo(String segment, long id) {
        return SegmentName.parse(segment, id) != null;
    }

    /** Starts the thread that writes within milliseconds, and syncs each second and for {@link #syncAsync}. */
    public void startWriter() {
        writer.start();
    }

    /**
     * Appends the effects, if there are any, as one atomic entry, and resets them. Never waits for the device. After a
     * failure or {@link #close} the entry is ignored, and no later sync succeeds.
     */
    public void append(Effects effects, long version) {
        if (effects.isEmpty()) {
            return;
        }
        if (backlog.isSmall(effects) && backlog.last().tryAppend(effects.buffer(), effects.buffered(), version)) {
            writer.wakeIfAsleep();
        } else {
            appendToNewPage(effects, version);
        }
        effects.reset();
    }

    /** Whether writers should {@link #awaitRoom} before their next operation. One volatile read. */
    public boolean isBehind() {
        return backlog.isBehind();
    }

    public void awaitRoom() throws IOException {
        committer.writeUntilRoom();
    }

    /** Hands what was appended to the device, without a sync. */
    public void write() throws IOException {
        committer.write();
    }

    /** Returns once all that was appended before the call is durable. */
    public void sync() throws IOException {
        committer.sync();
    }

    /**
     * Like {@link #sync}, but never waits. The future completes on the thread that syncs: the background thread, or
     * without one the next caller of {@code sync} or {@link #close}.
     */
    public CompletableFuture<Void> syncAsync() {
        CompletableFuture<Void> synced = committer.whenSynced();
        if (!synced.isDone()) {
            writer.wake();
        }
        return synced;
    }

    /** The position after the last entry. */
    public long tail() {
        return backlog.tail();
    }

    /** Returns the tail, and sends the entries from there on to a new segment. Never waits for the device. */
    public long roll() {
        return backlog.roll();
    }

    /** Deletes the segments before a position that {@link #roll} returned. A failure to delete does not fail the log. */
    public void dropBefore(long position) throws IOException {
        committer.writeAndRoll();
        for (SegmentName name : SegmentName.list(device, id)) {
            if (name.start() < position) {
                device.delete(name.toString());
            }
        }
    }

    /** Syncs, and ends the background thread. Throws if the log has failed. Closing again does nothing. */
    public void close() throws IOException {
        if (closed.compareAndSet(false, true)) {
            backlog.stop();
            writer.stop();
            committer.close();
        }
    }

    /** The write has been made in memory, so a log that can't keep its entry must keep no later one. */
    private void appendToNewPage(Effects effects, long version) {
        try {
            if (backlog.isSmall(effects)) {
                backlog.append(effects, version);
            } else {
                appendLarge(effects.handOver(version));
            }
        } catch (OutOfMemoryError e) {
            committer.fail(e);
        }
        writer.wake();
    }

    private void appendLarge(Spill entry) {
        if (entry.isIncomplete()) {
            entry.free();
            committer.fail(new IOException(
                    "The system has no memory for an entry of " + entry.size() + " bytes in the operation log"));
        } else {
            backlog.append(entry);
        }
    }
}
