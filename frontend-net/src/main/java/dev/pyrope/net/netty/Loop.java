package dev.pyrope.net.netty;

import dev.pyrope.net.Handler;
import dev.pyrope.net.Output;
import dev.pyrope.net.Protocol;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/** What the connections of one event loop share. Used on that loop's thread, except where a method says otherwise. */
@SuppressWarnings("FutureReturnValueIgnored") // Scheduled work handles its own failures, and ends with the executor.
final class Loop {
    /** Room in the input array for the start of a request that the previous read cut off. */
    private static final int CARRY_OVER = 32 << 10;

    private static final long OVERDUE_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    final byte[] input = new byte[CARRY_OVER + Driver.READ_SIZE];
    final Output output = new Output(Outbox.PIECE);
    final Quotas quotas;

    private final EventLoop executor;
    private final Protocol.Loop protocol;
    private final Set<NettyConnection> connections = new HashSet<>();
    private final AtomicLong received = new AtomicLong();
    private final AtomicLong sent = new AtomicLong();

    private final Queue<Runnable> posted = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private final Runnable scheduledRun = this::runScheduled;
    private long lastRunNanos = System.nanoTime();
    private boolean closed;

    Loop(EventLoop executor, Protocol protocol, Quotas quotas) {
        this.executor = executor;
        this.protocol = protocol.openLoop();
        this.quotas = quotas;
        output.reset(Outbox.HIGH_WATER);
        executor.scheduleWithFixedDelay(this::tick, 1, 1, TimeUnit.SECONDS);
    }

    boolean isClosed() {
        return closed;
    }

    EventLoop executor() {
        return executor;
    }

    /** From any thread: makes a new channel this loop's. */
    void register(Channel channel) {
        post(() -> executor.register(channel));
    }

    Handler join(NettyConnection connection) {
        Handler handler = protocol.accept(connection);
        connections.add(connection);
        return handler;
    }

    void leave(NettyConnection connection) {
        connections.remove(connection);
    }

    /**
     * From any thread: runs a task, which must not throw, after the sockets have had a turn. Netty's own queue won't do,
     * because it runs a task that adds itself again for a whole second before it looks at a socket.
     */
    void post(Runnable task) {
        posted.add(task);
        if (scheduled.compareAndSet(false, true)) {
            try {
                executor.schedule(scheduledRun, 0, TimeUnit.NANOSECONDS);
            } catch (RejectedExecutionException ended) {
                // The endpoint has closed, and so has the connection that the task was for.
                scheduled.set(false);
                posted.clear();
            }
        }
    }

    /** Called between reads, because a busy io_uring loop goes round its sockets many times before it runs any task. */
    void runOverdue() {
        if (!posted.isEmpty() && System.nanoTime() - lastRunNanos > OVERDUE_NANOS) {
            runPosted();
        }
    }

    /** A second has passed. */
    void tick() {
        long idleSeconds = quotas.limits().idleSeconds();
        for (NettyConnection connection : connections) {
            connection.tick(idleSeconds);
        }
    }

    void close() {
        closed = true;
        // A channel that still waits to be registered would otherwise stay open.
        runPosted();
        new ArrayList<>(connections).forEach(NettyConnection::drop);
        protocol.close();
    }

    void countReceived(int bytes) {
        received.setRelease(received.getPlain() + bytes);
    }

    void countSent(int bytes) {
        sent.setRelease(sent.getPlain() + bytes);
    }

    /** From any thread. */
    long received() {
        return received.getAcquire();
    }

    /** From any thread. */
    long sent() {
        return sent.getAcquire();
    }

    private void runScheduled() {
        scheduled.set(false);
        runPosted();
    }

    /** Leaves the tasks that these post for the next round. */
    private void runPosted() {
        for (int count = posted.size(); count > 0; count--) {
            Runnable task = posted.poll();
            if (task != null) {
                task.run();
            }
        }
        lastRunNanos = System.nanoTime();
    }
}
