package dev.pyrope.internal.spill;

import dev.pyrope.internal.index.Addresses;
import dev.pyrope.internal.write.Engine;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** The threads that read a batch's cold records into the read cache, many at once. They exist only while needed. */
public final class Readers {
    private static final int MOST_THREADS = 128;
    private static final int MOST_THREADS_PER_BATCH = 16;
    private static final int IDLE_SECONDS = 10;

    /** A batch loads large values until they take this part of the cache, beyond which they would push each other out. */
    private static final int CACHE_PART = 4;

    private final Engine engine;
    private final ThreadPoolExecutor threads;

    /** Shared by the reads under way, so that closing can wait for them. */
    private final ReentrantReadWriteLock reading = new ReentrantReadWriteLock();

    @SuppressWarnings("ThreadLocalUsage") // only on threads that end with the store
    private final ThreadLocal<ColdLookup> lookups;

    public Readers(Engine engine) {
        this.engine = engine;
        lookups = ThreadLocal.withInitial(() -> new ColdLookup(engine));
        threads = new ThreadPoolExecutor(
                MOST_THREADS, MOST_THREADS, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                    Thread thread = new Thread(null, task, "pyrope-reader", 0, false);
                    thread.setDaemon(true);
                    return thread;
                });
        threads.allowCoreThreadTimeOut(true);
    }

    /**
     * Starts reading, and runs the action once all reads have ended, well or not.
     *
     * @param wanted for each key its hash, then the log address where its chain leaves memory
     */
    public void start(Addresses wanted, Runnable whenArrived) {
        new Batch(wanted, whenArrived).addThread();
    }

    /** Like {@link #start}, but reads on this thread too, and waits. A single read involves no other thread. */
    public void read(Addresses wanted, ColdLookup lookup) {
        CompletableFuture<Boolean> arrival = new CompletableFuture<>();
        new Batch(wanted, () -> arrival.complete(true)).work(lookup);
        arrival.join();
    }

    /** Waits for the reads under way. Those that have not begun are passed over. */
    public void close() {
        reading.writeLock().lock();
        try {
            threads.shutdown();
        } finally {
            reading.writeLock().unlock();
        }
    }

    /** Each thread that finds more keys waiting calls in one more, so a fast device is not given many. */
    private final class Batch {
        private final long[] wanted;
        private final int count;
        private final Runnable whenArrived;
        private final AtomicInteger taken = new AtomicInteger();
        private final AtomicInteger ended = new AtomicInteger();
        private final AtomicInteger threadsAdded = new AtomicInteger();
        private final AtomicLong roomLeft = new AtomicLong(engine.cache().bytes() / CACHE_PART);

        Batch(Addresses wanted, Runnable whenArrived) {
            this.wanted = wanted.toArray();
            this.whenArrived = whenArrived;
            count = wanted.size() / 2;
        }

        void addThread() {
            try {
                threads.execute(() -> work(lookups.get()));
            } catch (RejectedExecutionException e) {
                // The store is closing, and the thread that asked will go through the rest.
            }
        }

        void work(ColdLookup lookup) {
            boolean hasAsked = false;
            for (int next = taken.getAndIncrement(); next < count; next = taken.getAndIncrement()) {
                if (!hasAsked && next + 1 < count && threadsAdded.incrementAndGet() < MOST_THREADS_PER_BATCH) {
                    hasAsked = true;
                    addThread();
                }
                load(lookup, wanted[2 * next], wanted[2 * next + 1]);
                if (ended.incrementAndGet() == count) {
                    whenArrived.run();
                }
            }
        }

        private void load(ColdLookup lookup, long hash, long start) {
            reading.readLock().lock();
            try {
                if (!threads.isShutdown()) {
                    long most = Math.min(roomLeft.get(), engine.cache().largestItem());
                    long bytes = lookup.load(hash, start, most);
                    roomLeft.addAndGet(bytes <= most ? -bytes : 0);
                }
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                System.getLogger("dev.pyrope").log(Level.DEBUG, "A prefetch failed, and is left to its operation", e);
            } finally {
                reading.readLock().unlock();
            }
        }
    }
}
