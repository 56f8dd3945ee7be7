package dev.pyrope.resp.blocking;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.ChangeListener;
import dev.pyrope.KeyChange;
import dev.pyrope.Keyspace;
import dev.pyrope.Store;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * The waiters of one store. It listens to the store only while somebody waits for a key. Safe from any thread.
 *
 * <p>No wake-up is lost, because a waiter joins while it still holds the locks under which it found its keys wanting.
 * Any later change takes one of those locks, and so finds both the listener and the waiter.
 *
 * @param <W> the class of the waiters
 */
public final class WaitingRoom<W extends Waiter> {
    private final Store store;
    private final Consumer<Line<W>> onReady;
    private final ChangeListener listener = new Listener();

    /** By keyspace, then by key as text, which can be ordered and so stays quick to find if hashes collide. */
    private final Map<String, Map<String, Line<W>>> lines = new ConcurrentHashMap<>();

    private final AtomicLong lastTicket = new AtomicLong();
    private final AtomicInteger seeingLoss = new AtomicInteger();
    private final ScheduledThreadPoolExecutor timer =
            new ScheduledThreadPoolExecutor(1, WaitingRoom::newTimerThread, new ThreadPoolExecutor.DiscardPolicy());

    /** Those who wait for keys. Guarded by this. */
    private int waiters;

    /** The callback is told of a line that is worth serving, on the thread that changed its key and still holds the lock. */
    public WaitingRoom(Store store, Consumer<Line<W>> onReady) {
        this.store = store;
        this.onReady = onReady;
        timer.setRemoveOnCancelPolicy(true);
    }

    /** Puts a new waiter last in the line for each key. The caller holds their locks. */
    public void join(W waiter, String keyspace, List<byte[]> keys) {
        arrive(waiter);
        waiter.whenOver(() -> depart(waiter));
        long ticket = lastTicket.incrementAndGet();
        Keyspace contents = store.keyspace(keyspace);
        Map<String, Line<W>> byKey = lines.computeIfAbsent(keyspace, name -> new ConcurrentHashMap<>());
        for (int index = 0; index < keys.size(); index++) {
            int number = index;
            byte[] key = keys.get(index);
            String name = new String(key, ISO_8859_1);
            waiter.whenOver(() -> byKey.computeIfPresent(name, (same, line) -> line.remove(ticket) ? line : null));
            byKey.compute(name, (same, known) -> {
                Line<W> line = known == null ? new Line<>(contents, key) : known;
                line.add(ticket, waiter, number);
                return line;
            });
        }
    }

    /** Under a waiter's first claim: {@linkplain Waiter#end ends} its wait after this long. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nobody asks whether it was the timeout that ended it.
    public void limit(W waiter, long millis, Runnable onTimeout) {
        Runnable expiry = () -> waiter.end(onTimeout);
        Future<?> timeout = timer.schedule(expiry, millis, TimeUnit.MILLISECONDS);
        waiter.whenOver(() -> timeout.cancel(false));
    }

    /** Ends the timer's thread. */
    public void close() {
        timer.shutdownNow();
    }

    private synchronized void arrive(W waiter) {
        if (waiters == 0) {
            store.addListener(listener);
        }
        waiters++;
        seeingLoss.addAndGet(waiter.seesLoss() ? 1 : 0);
    }

    private synchronized void depart(W waiter) {
        seeingLoss.addAndGet(waiter.seesLoss() ? -1 : 0);
        if (--waiters == 0) {
            store.removeListener(listener);
        }
    }

    private static Thread newTimerThread(Runnable task) {
        Thread thread = new Thread(task, "pyrope-timeouts");
        thread.setDaemon(true);
        return thread;
    }

    private final class Listener implements ChangeListener {
        @Override
        public void onChange(KeyChange change) {
            boolean holdsObject = change.type() != null;
            if (holdsObject || (seeingLoss.get() > 0 && change.kind() != KeyChange.Kind.CREATED)) {
                Map<String, Line<W>> byKey = linesOf(change.keyspace());
                Line<W> line = byKey.isEmpty() ? null : byKey.get(new String(change.key(), ISO_8859_1));
                if (line != null && (holdsObject || line.seesLoss())) {
                    signal(line);
                }
            }
        }

        @Override
        public void onClear(String keyspace) {
            linesOf(keyspace).values().stream().filter(Line::seesLoss).forEach(this::signal);
        }

        @Override
        public void onSwap(String keyspace, String other) {
            linesOf(keyspace).values().forEach(this::signal);
            linesOf(other).values().forEach(this::signal);
        }

        private Map<String, Line<W>> linesOf(String keyspace) {
            return lines.getOrDefault(keyspace, Map.of());
        }

        private void signal(Line<W> line) {
            line.changed();
            onReady.accept(line);
        }
    }
}
