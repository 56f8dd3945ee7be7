package dev.pyrope.resp.commands.admin;

import dev.pyrope.resp.commands.client.Addresses;
import dev.pyrope.resp.commands.client.Redaction;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.stats.LatencyMonitor;
import dev.pyrope.resp.stats.SlowLog;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/** Feeds the slow log and the latency monitor with the commands that pass their thresholds. */
final class Delays {
    private final Instance instance;
    private final SlowLog log = new SlowLog();
    private final LatencyMonitor monitor = new LatencyMonitor();

    Delays(Instance instance) {
        this.instance = instance;
        instance.settings().follow(Setting.SLOWLOG_MAX_LEN, log::capacity);
        instance.settings().follow(Setting.SLOWLOG_LOG_SLOWER_THAN, micros -> listen());
        instance.settings().follow(Setting.LATENCY_MONITOR_THRESHOLD, millis -> listen());
    }

    SlowLog log() {
        return log;
    }

    LatencyMonitor monitor() {
        return monitor;
    }

    private void listen() {
        instance.hooks().reportSlow(Math.min(logNanos(), monitorNanos()), this::record);
    }

    private void record(Call call, Command command, long nanos) {
        long now = Instant.now().getEpochSecond();
        if (nanos >= logNanos() && !command.flags().contains(Flag.SKIP_SLOWLOG)) {
            log.add(
                    now,
                    TimeUnit.NANOSECONDS.toMicros(nanos),
                    SlowLog.abridge(call.request(), Redaction.of(command, call.request()), Redaction.MASK),
                    Addresses.format(call.client().connection().remoteAddress()),
                    call.client().name());
        }
        if (nanos >= monitorNanos()) {
            monitor.add(
                    command.flags().contains(Flag.FAST) ? "fast-command" : "command",
                    now,
                    TimeUnit.NANOSECONDS.toMillis(nanos));
        }
    }

    private long logNanos() {
        long micros = instance.settings().get(Setting.SLOWLOG_LOG_SLOWER_THAN);
        return micros < 0 ? Long.MAX_VALUE : TimeUnit.MICROSECONDS.toNanos(micros);
    }

    private long monitorNanos() {
        long millis = instance.settings().get(Setting.LATENCY_MONITOR_THRESHOLD);
        return millis == 0 ? Long.MAX_VALUE : TimeUnit.MILLISECONDS.toNanos(millis);
    }
}
