package dev.pyrope.resp.push;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.ChangeListener;
import dev.pyrope.KeyChange;
import dev.pyrope.Value;
import dev.pyrope.objects.HashValue;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Local;
import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.settings.Setting;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Tells clients when keys that they may have cached change. It listens to the store, and only while some client tracks.
 * So it hears of expiry, eviction and an embedding program's writes as it does of commands. Safe from any thread.
 */
public final class Tracking implements ChangeListener, PerServer.Resource {
    private static final PerServer<Tracking> SLOT = new PerServer<>(Tracking::new);
    private static final Local<Broadcast> OF_REQUEST = new Local<>(call -> new Broadcast(of(call.instance())));

    /** Keys may be long, so their number alone does not bound the table. */
    private static final long MAX_FOOTPRINT = Runtime.getRuntime().maxMemory() / 4;

    private static final int TRIM_STEP = 1000;
    private static final Executor SOON = CompletableFuture.delayedExecutor(5, TimeUnit.MILLISECONDS, Runnable::run);

    /** Stands for the writer of a change that no client asked for. */
    static final long NO_CLIENT = 0;

    private final Instance instance;
    private final Databases databases;
    private final Map<Long, Tracker> trackers = new ConcurrentHashMap<>();
    private final LongPredicate isTracking = trackers::containsKey;
    private final Prefixes prefixes = new Prefixes();
    private final Alarms alarms = new Alarms(key -> changed(key, null));
    private final AtomicBoolean trimDue = new AtomicBoolean();
    private volatile TrackedKeys table = new TrackedKeys();

    private Tracking(Instance instance) {
        this.instance = instance;
        databases = new Databases(instance);
    }

    public static Tracking of(Instance instance) {
        return SLOT.of(instance);
    }

    /** Makes a server follow its limit on the table. */
    public static void install(Instance instance) {
        Tracking tracking = of(instance);
        instance.settings().follow(Setting.TRACKING_TABLE_MAX_KEYS, limit -> tracking.trim(0));
    }

    /**
     * The call is reading a hash, at this index of its request. The store says nothing when a field expires, so this
     * sees to it that those who may cache the hash are told.
     */
    public static void followFields(Call call, int index, HashValue hash) {
        long expiry = hash.nextExpiry();
        if (expiry != Value.NO_EXPIRY) {
            Tracking tracking = of(call.instance());
            if (!tracking.trackers.isEmpty()) {
                // A field is there until the end of its last millisecond.
                tracking.changesAt(
                        call.request().text(index), expiry + 1, call.session().now());
            }
        }
    }

    public int clients() {
        return trackers.size();
    }

    public long keys() {
        return table.keys();
    }

    /** The number of pairs of a key and a client. */
    public long items() {
        return table.items();
    }

    public int prefixes() {
        return prefixes.size();
    }

    @Override
    public void onChange(KeyChange change) {
        if (databases.number(change.keyspace()) == Databases.NONE) {
            return;
        }
        String key = new String(change.key(), ISO_8859_1);
        boolean isWrite = change.kind() != KeyChange.Kind.EXPIRED && change.kind() != KeyChange.Kind.EVICTED;
        alarms.cancel(key);
        changed(key, isWrite ? instance.running() : null);
    }

    @Override
    public void onClear(String keyspace) {
        if (databases.number(keyspace) != Databases.NONE) {
            invalidateAll();
        }
    }

    /**
     * Tells every client to drop its whole cache. A flush does so even if it finds nothing to clear. A read that is
     * noted in the old table is covered, because the news is sent after the exchange.
     */
    public void invalidateAll() {
        table = new TrackedKeys();
        broadcast(instance.running(), Broadcast::addEverything);
    }

    @Override
    public void onSwap(String keyspace, String other) {
        onClear(databases.number(keyspace) == Databases.NONE ? other : keyspace);
    }

    @Override
    public synchronized void close() {
        if (!trackers.isEmpty()) {
            trackers.clear();
            alarms.cancelAll();
            instance.store().removeListener(this);
        }
    }

    synchronized void join(Tracker tracker, Set<String> followed) {
        if (trackers.isEmpty()) {
            instance.store().addListener(this);
        }
        trackers.put(tracker.id(), tracker);
        followed.forEach(prefix -> prefixes.add(prefix, tracker));
    }

    synchronized void leave(Tracker tracker, Set<String> followed) {
        followed.forEach(prefix -> prefixes.remove(prefix, tracker));
        if (trackers.remove(tracker.id()) != null && trackers.isEmpty()) {
            instance.store().removeListener(this);
            table = new TrackedKeys();
            alarms.cancelAll();
        }
    }

    void note(String key, Tracker reader) {
        table.add(key, reader.id(), isTracking);
    }

    /**
     * Invalidates keys, though they have not changed, to bring the table within its limits. What is too much for one
     * step, as after a limit is lowered, follows in the background, at a pace that clients can read.
     *
     * @param noted how many keys the caller may just have added
     */
    void trim(int noted) {
        for (long left = (long) noted + TRIM_STEP; left > 0 && isOverfull(); left--) {
            String victim = table.nextVictim();
            if (victim == null) {
                return;
            }
            invalidate(victim, NO_CLIENT);
        }
        if (isOverfull() && !trimDue.getAndSet(true)) {
            SOON.execute(() -> {
                trimDue.set(false);
                trim(0);
            });
        }
    }

    Collection<Tracker> trackers() {
        return trackers.values();
    }

    Collection<Tracker> trackersOf(String prefix) {
        return prefixes.followers(prefix);
    }

    private boolean isOverfull() {
        long limit = instance.settings().get(Setting.TRACKING_TABLE_MAX_KEYS);
        return (limit > 0 && table.keys() > limit) || table.footprint() > MAX_FOOTPRINT;
    }

    private void changesAt(String key, long time, long now) {
        if (table.contains(key) || !prefixes.of(key).isEmpty()) {
            alarms.set(key, time, now);
        }
    }

    /** The call is the one that asked for the change, if any did. */
    private void changed(String key, @Nullable Call call) {
        long writer = call == null ? NO_CLIENT : call.client().id();
        invalidate(key, writer);
        for (String prefix : prefixes.of(key)) {
            broadcast(call, news -> news.add(prefix, key, writer));
        }
    }

    private void invalidate(String key, long writer) {
        long[] readers = table.remove(key);
        if (readers.length > 0) {
            Invalidation invalidation = Invalidation.of(List.of(key));
            for (long id : readers) {
                Tracker reader = trackers.get(id);
                if (reader != null && !reader.isBroadcast() && !reader.ignores(writer)) {
                    reader.send(invalidation);
                }
            }
        }
    }

    /** A request's news goes out in one piece, before its reply is sent. Other news goes at once. */
    private void broadcast(@Nullable Call call, Consumer<Broadcast> addition) {
        Broadcast news = call == null ? new Broadcast(this) : call.local(OF_REQUEST);
        if (call != null && news.isEmpty()) {
            call.afterwards(news::send);
        }
        addition.accept(news);
        if (call == null) {
            news.send();
        }
    }
}
