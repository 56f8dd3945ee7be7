package dev.pyrope.bench.server;

import dev.pyrope.bench.method.Dataset;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/**
 * A closed loop on one thread: each connection sends a batch, checks all its replies, and sends the next. A wrong reply,
 * a lost connection or a server that stalls ends the run with an {@link IOException}.
 */
final class LoadGenerator implements AutoCloseable {
    static final int LOAD_DEPTH = 512;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    /** How a run went. {@code busy} is the share of its time in which the generator was not waiting for the server. */
    record Result(long requests, double perSecond, double busy) {}

    private final Duration patience;
    private final Selector selector = Selector.open();
    private final List<SocketChannel> channels = new ArrayList<>();
    private final Deque<SelectionKey> ready = new ArrayDeque<>();
    private final ByteBuffer scratch = ByteBuffer.allocateDirect(64 << 10);
    private final SplittableRandom random = new SplittableRandom();

    /** Connects. {@code patience} is how long the server may stay silent. */
    LoadGenerator(InetSocketAddress server, int connections, Duration patience) throws IOException {
        this.patience = patience;
        try {
            while (channels.size() < connections) {
                SocketChannel channel = SocketChannel.open(server);
                channels.add(channel);
                channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
            }
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    /** Sets each of the first {@code keys} keys once. */
    Result load(int keys) throws IOException {
        return load(Request.SET, 0, keys);
    }

    /** Makes the request once for each of so many keys. */
    Result load(Request request, int first, int keys) throws IOException {
        PrimitiveIterator.OfInt numbers = IntStream.range(first, first + keys).iterator();
        return run(request, LOAD_DEPTH, numbers::nextInt, keys, Long.MAX_VALUE);
    }

    /** Sends batches of {@code depth} requests for the keys of a trace, round and round. */
    Result replay(Request request, int depth, int[] trace, Duration duration) throws IOException {
        IntBuffer rest = IntBuffer.wrap(trace);
        IntSupplier numbers = () -> (rest.hasRemaining() ? rest : rest.rewind()).get();
        return run(request, depth, numbers, Long.MAX_VALUE, duration.toNanos());
    }

    /** Sends batches of {@code depth} requests, for uniformly random keys among the first {@code keys}. */
    Result measure(Request request, int depth, int keys, Duration duration) throws IOException {
        return run(request, depth, () -> Dataset.pick(random, keys), Long.MAX_VALUE, duration.toNanos());
    }

    private Result run(Request request, int depth, IntSupplier numbers, long most, long nanos) throws IOException {
        Deque<Pipeline> idle = new ArrayDeque<>();
        for (SocketChannel channel : channels) {
            SelectionKey registration = channel.register(selector, SelectionKey.OP_READ);
            Pipeline pipeline = new Pipeline(registration, request, depth);
            registration.attach(pipeline);
            idle.add(pipeline);
        }
        long cpuAtStart = THREADS.getCurrentThreadCpuTime();
        long start = System.nanoTime();
        long sent = 0;
        boolean sending = true;
        while (sending || idle.size() < channels.size()) {
            if (sending && !idle.isEmpty()) {
                int count = (int) Math.min(depth, most - sent);
                idle.remove().send(count, numbers);
                sent += count;
                sending = sent < most && System.nanoTime() - start < nanos;
            } else {
                Pipeline pipeline = nextReady();
                if (pipeline.advance(scratch)) {
                    idle.add(pipeline);
                }
            }
        }
        double elapsed = (double) (System.nanoTime() - start);
        return new Result(sent, sent * 1e9 / elapsed, (THREADS.getCurrentThreadCpuTime() - cpuAtStart) / elapsed);
    }

    private Pipeline nextReady() throws IOException {
        if (ready.isEmpty() && selector.select(ready::add, patience.toMillis()) == 0) {
            throw new IOException("no reply in " + patience.toMillis() + " ms");
        }
        return (Pipeline) ready.remove().attachment();
    }

    @Override
    public void close() throws IOException {
        selector.close();
        for (SocketChannel channel : channels) {
            channel.close();
        }
    }
}
