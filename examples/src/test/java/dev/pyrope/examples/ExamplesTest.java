package dev.pyrope.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
    @TempDir
    Path directory;

    @Test
    void pageVisitsLosesNoVisit() throws Exception {
        assertThat(Program.run(PageVisits.class.getName(), directory))
                .containsExactly("/docs: 2500", "/download: 2500", "/home: 5000");
    }

    @Test
    void rateLimiterStopsAUsersFourthRequest() throws Exception {
        assertThat(Program.run(RateLimiter.class.getName(), directory))
                .containsExactly(
                        "alice may pass", "alice may pass", "alice may pass", "alice must wait", "bob may pass");
    }

    @Test
    void rateLimiterForgetsAUserAnHourAfterTheFirstRequest() {
        Instant start = Instant.parse("2030-01-01T00:00:00Z");
        AtomicReference<Instant> now = new AtomicReference<>(start);
        RateLimiter limiter = new RateLimiter();
        Slice user = Slice.of("alice");
        try (Store store = Store.builder().clock(now::get).open();
                Session session = store.openSession()) {
            for (int minute : new int[] {0, 20, 40, 59, 61}) {
                now.set(start.plus(Duration.ofMinutes(minute)));
                assertThat(limiter.allows(session, user))
                        .as("minute %d", minute)
                        .isEqualTo(minute != 59);
            }
        }
    }

    @Test
    void thumbnailsKeepsWhatIsInUse() throws Exception {
        assertThat(Program.run(Thumbnails.class.getName(), directory))
                .containsExactly(
                        "the logo is kept: true", "the first photo is kept: false", "the last photo is kept: true");
    }

    @Test
    void bankRefusesAnOverdraft() throws Exception {
        assertThat(Program.run(Bank.class.getName(), directory))
                .containsExactly(
                        "70 sent",
                        "  alice has 30, bob has 70",
                        "50 refused",
                        "  alice has 30, bob has 70",
                        "30 sent",
                        "  alice has 0, bob has 100");
    }
}
