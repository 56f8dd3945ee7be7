package dev.pyrope.resp.commands.key;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Interceptor;
import dev.pyrope.resp.dispatch.Keys;
import dev.pyrope.resp.dispatch.Local;
import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.settings.LiveSettings;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.wire.Request;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What OBJECT IDLETIME and OBJECT FREQ report. Records have no room for it, and keeping it takes time, so it starts only
 * when it is first asked for or an LFU policy is chosen. Eviction does not look at it.
 *
 * <p>Keys are known by name alone. So SWAPDB and MOVE need no care, and at worst a key looks as busy as its namesake.
 */
public final class AccessStamps {
    private static final PerServer<AccessStamps> SERVERS = new PerServer<>(AccessStamps::new);

    /** They take 8 MiB. */
    private static final int SLOTS = 1 << 20;

    /** The commands that look at a key without using it. */
    private static final Set<String> BYSTANDERS = Set.of(
            "exists",
            "type",
            "ttl",
            "pttl",
            "expiretime",
            "pexpiretime",
            "watch",
            "memory|usage",
            "object|encoding",
            "object|refcount",
            "object|idletime",
            "object|freq");

    private static final long MULTIPLIER = 0x9e3779b97f4a7c15L;
    private static final Local<Keys> KEYS = new Local<>(call -> new Keys());

    private final Instance instance;
    private final LiveSettings settings;
    private final long seed = ThreadLocalRandom.current().nextLong();
    private final Stamper stamper = new Stamper();
    private volatile boolean countsUses;

    /** Made under this object's lock. */
    private volatile @Nullable StampTable table;

    private AccessStamps(Instance instance) {
        this.instance = instance;
        settings = instance.settings();
    }

    /** Lets the server's stamps follow its eviction policy. Called once, before its first client connects. */
    static void install(Instance instance) {
        AccessStamps stamps = SERVERS.of(instance);
        instance.settings().follow(Setting.MAXMEMORY_POLICY, stamps::follow);
    }

    public static AccessStamps of(Call call) {
        return SERVERS.of(call.instance());
    }

    /** Makes the key at this index look as if it had been idle so long. Has no effect under an LFU policy. */
    public void setIdleSeconds(Call call, int index, long seconds) {
        if (!countsUses) {
            table(call).backdate(hash(call.request(), index), now(call) - seconds);
        }
    }

    /** Gives the key at this index a count from 0 to 255. Has an effect only under an LFU policy. */
    public void setFrequency(Call call, int index, long frequency) {
        if (countsUses) {
            table(call).observe(hash(call.request(), index), now(call), (int) frequency & StampTable.MAX_COUNT);
        }
    }

    /** Whether the policy is an LFU one, under which Redis reports frequencies and no idle times. */
    boolean countsUses() {
        return countsUses;
    }

    /** The key at this index has been idle for at least this long. */
    long idleSeconds(Call call, int index) {
        long now = now(call);
        return Math.max(0, now - table(call).lastUse(hash(call.request(), index), now));
    }

    int frequency(Call call, int index) {
        return decayedCount(table(call), hash(call.request(), index), now(call));
    }

    private void follow(String policy) {
        countsUses = policy.endsWith("-lfu");
        if (countsUses) {
            instance.hooks().interceptors().add(stamper);
        }
    }

    private StampTable table(Call call) {
        StampTable known = table;
        return known != null ? known : start(call);
    }

    private synchronized StampTable start(Call call) {
        StampTable known = table;
        if (known == null) {
            long quiet = TimeUnit.NANOSECONDS.toSeconds(instance.counters().nanosSinceLastRun(AccessStamps::usesKeys));
            known = new StampTable(SLOTS, now(call) - quiet);
            table = known;
            instance.hooks().interceptors().add(stamper);
        }
        return known;
    }

    private void stamp(Call call, Command command) {
        StampTable stamps = table(call);
        long now = now(call);
        Keys keys = command.findKeys(call.request(), call.local(KEYS));
        for (int key = 0; key < keys.size(); key++) {
            long hash = hash(call.request(), keys.index(key));
            stamps.observe(
                    hash,
                    now,
                    countsUses && stamps.holds(hash) ? raise(decayedCount(stamps, hash, now)) : StampTable.FIRST_COUNT);
        }
    }

    /** A count loses one for each {@code lfu-decay-time} minutes without a use. */
    private int decayedCount(StampTable stamps, long hash, long now) {
        long period = settings.get(Setting.LFU_DECAY_TIME);
        long minutes = TimeUnit.SECONDS.toMinutes(Math.max(0, now - stamps.lastUse(hash, now)));
        return (int) Math.max(0, stamps.count(hash) - (period == 0 ? 0 : minutes / period));
    }

    /** The higher a count is, the less likely it is to rise, so that a byte can tell ten uses from a million. */
    private int raise(int count) {
        long odds = Math.max(0, count - StampTable.FIRST_COUNT) * settings.get(Setting.LFU_LOG_FACTOR) + 1;
        return count < StampTable.MAX_COUNT && ThreadLocalRandom.current().nextLong(odds) == 0 ? count + 1 : count;
    }

    private long hash(Request request, int index) {
        byte[] bytes = request.array();
        long hash = seed;
        for (int at = request.offset(index), end = at + request.length(index); at < end; at++) {
            hash = Long.rotateLeft((hash ^ bytes[at]) * MULTIPLIER, Integer.SIZE);
        }
        hash *= MULTIPLIER;
        return hash ^ (hash >>> Integer.SIZE);
    }

    private static boolean usesKeys(Command command) {
        return !command.keys().isEmpty() && !command.isScript() && !BYSTANDERS.contains(command.name());
    }

    private static long now(Call call) {
        return TimeUnit.MILLISECONDS.toSeconds(call.session().now());
    }

    /** Stamps before the command runs, so that RESTORE has the last word. */
    private final class Stamper implements Interceptor {
        @Override
        public void before(Call call, Command command) {
            if (usesKeys(command)) {
                stamp(call, command);
            }
        }
    }
}
