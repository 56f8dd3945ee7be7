package dev.pyrope.resp.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.pyrope.resp.stats.LatencyMonitor.History;
import dev.pyrope.resp.stats.LatencyMonitor.Sample;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LatencyTest {
    @Test
    void theMonitorKeepsTheWorstOfEachRecentSecond() {
        LatencyMonitor monitor = new LatencyMonitor();
        monitor.add("command", 0, 900);
        for (int second = 1; second <= 160; second++) {
            monitor.add("command", second, 5);
            monitor.add("command", second, 7);
            monitor.add("command", second, 6);
        }

        History history = monitor.of("command").orElseThrow();
        assertThat(history.samples()).hasSize(160).startsWith(new Sample(1, 7)).endsWith(new Sample(160, 7));
        assertThat(history.worstMillis()).isEqualTo(900);
    }

    @Test
    void aHistogramGivesPercentilesAndDoublingBounds() {
        Histogram histogram = new Histogram(new TreeMap<>(Map.of(100L, 50L, 1000L, 48L, 3000L, 1L, 30_000L, 1L)));

        assertThat(Stream.of(0.0, 50.0, 50.1, 99.0, 100.0).map(histogram::nanosAt))
                .containsExactly(100L, 100L, 1000L, 3000L, 30_000L);
        assertThat(histogram.cumulativeMicros()).containsExactly(entry(1L, 98L), entry(4L, 99L), entry(33L, 100L));
    }
}
