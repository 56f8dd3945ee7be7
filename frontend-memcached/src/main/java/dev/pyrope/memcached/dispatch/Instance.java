package dev.pyrope.memcached.dispatch;

import dev.pyrope.Session;
import dev.pyrope.memcached.Backend;
import dev.pyrope.memcached.Host;
import dev.pyrope.memcached.Settings;
import dev.pyrope.memcached.item.Cache;
import dev.pyrope.memcached.stats.Counters;
import dev.pyrope.memcached.stats.Reports;
import dev.pyrope.net.Protocol;
import dev.pyrope.net.Workers;

/** What all the connections of one server share. Safe from any thread. */
public final class Instance implements AutoCloseable {
    final Backend backend;
    final Settings settings;
    final Host host;
    final Cache cache;
    final Reports reports;
    final SlowPath slowPath;

    public Instance(Backend backend, Settings settings, Host host) {
        this.backend = backend;
        this.settings = settings;
        this.host = host;
        Workers workers = new Workers();
        Counters counters = new Counters();
        try (Session session = backend.openSession()) {
            cache = new Cache(backend, settings, counters, workers, session);
            reports = new Reports(backend, settings, host, counters, session.now());
        }
        slowPath = new SlowPath(workers, () -> new Desk(this, true));
    }

    public Protocol.Loop openLoop() {
        return new CommandLoop(this);
    }

    /** Waits for the commands on the slow path, and ends their threads. */
    @Override
    public void close() {
        slowPath.close();
    }
}
