package dev.pyrope.resp.commands.admin;

import dev.pyrope.resp.Host;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.stats.Rate;
import dev.pyrope.resp.storage.Persistence;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;

/** The server's counts since the start or CONFIG RESETSTAT, though their sources never go back. Safe from any thread. */
final class Figures {
    enum Total {
        CONNECTIONS,
        REFUSED_CONNECTIONS,
        INPUT_BYTES,
        OUTPUT_BYTES,
        EXPIRED_KEYS,
        EVICTED_KEYS,
        SAVES,
        REWRITES
    }

    private final Instance instance;
    private final Persistence persistence;
    private final Host host;
    private final Rate commands = new Rate();
    private final Rate input = new Rate();
    private final Rate output = new Rate();

    // Guarded by this.
    private final Map<Total, Long> atReset = new EnumMap<>(Total.class);
    private long peakBytes;

    Figures(Instance instance, Persistence persistence, Host host) {
        this.instance = instance;
        this.persistence = persistence;
        this.host = host;
    }

    synchronized long get(Total total) {
        return sinceStart(total) - atReset.getOrDefault(total, 0L);
    }

    long commandsPerSecond() {
        return Math.round(commands.perSecond(instance.counters().commands()));
    }

    double inputPerSecond() {
        return input.perSecond(get(Total.INPUT_BYTES));
    }

    double outputPerSecond() {
        return output.perSecond(get(Total.OUTPUT_BYTES));
    }

    /** The largest size of the data set that has been reported, counting this one. */
    synchronized long peak(long usedBytes) {
        peakBytes = Math.max(peakBytes, usedBytes);
        return peakBytes;
    }

    synchronized void reset() {
        Stream.of(Total.values()).forEach(total -> atReset.put(total, sinceStart(total)));
        instance.counters().reset();
        Stream.of(commands, input, output).forEach(Rate::reset);
        peakBytes = 0;
    }

    private long sinceStart(Total total) {
        return switch (total) {
            case CONNECTIONS -> host.endpoint().traffic().accepted();
            case REFUSED_CONNECTIONS -> host.endpoint().traffic().refused();
            case INPUT_BYTES -> host.endpoint().traffic().bytesReceived();
            case OUTPUT_BYTES -> host.endpoint().traffic().bytesSent();
            case EXPIRED_KEYS -> instance.store().stats().expiredKeys();
            case EVICTED_KEYS -> instance.store().stats().evictedKeys();
            case SAVES -> persistence.saves().started();
            case REWRITES -> persistence.rewrites().started();
        };
    }
}
