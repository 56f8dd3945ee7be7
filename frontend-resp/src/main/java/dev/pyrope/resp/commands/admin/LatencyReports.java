package dev.pyrope.resp.commands.admin;

import dev.pyrope.resp.stats.LatencyMonitor.History;
import dev.pyrope.resp.stats.LatencyMonitor.Sample;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;

/** The texts of LATENCY GRAPH and LATENCY DOCTOR. */
final class LatencyReports {
    private static final int LONGEST_BAR = 50;

    private LatencyReports() {}

    /** A bar for each sample, oldest first. {@code now} is in seconds since 1970. */
    static String graph(History history, long now) {
        LongSummaryStatistics delays = delays(history);
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT,
                "%s - high %d ms, low %d ms (all time high %d ms)\n",
                history.event(),
                delays.getMax(),
                delays.getMin(),
                history.worstMillis()));
        for (Sample sample : history.samples()) {
            int length = (int) Math.ceil((double) sample.millis() * LONGEST_BAR / (double) delays.getMax());
            text.append(String.format(
                    Locale.ROOT, "%7d s ago |%s %d ms\n", now - sample.time(), "#".repeat(length), sample.millis()));
        }
        return text.toString();
    }

    static String diagnosis(List<History> histories, long thresholdMillis) {
        if (histories.isEmpty()) {
            return thresholdMillis == 0
                    ? "Latency monitoring is off. Turn it on with CONFIG SET latency-monitor-threshold <milliseconds>.\n"
                    : "Nothing has taken " + thresholdMillis + " ms or more.\n";
        }
        StringBuilder text = new StringBuilder();
        for (History history : histories) {
            LongSummaryStatistics delays = delays(history);
            text.append(String.format(
                    Locale.ROOT,
                    "%s: slow in %d of the seconds on record, by %.0f ms on average and %d ms at worst.\n",
                    history.event(),
                    delays.getCount(),
                    delays.getAverage(),
                    history.worstMillis()));
        }
        return text + """

                SLOWLOG GET names the slow commands. One that reads a whole key takes time in proportion to the key's size.
                A command that should be fast has waited: for the disk (see pyrope_device_reads in INFO), for a lock that a
                transaction held, for the garbage collector, or for a processor.
                """;
    }

    private static LongSummaryStatistics delays(History history) {
        return history.samples().stream().mapToLong(Sample::millis).summaryStatistics();
    }
}
