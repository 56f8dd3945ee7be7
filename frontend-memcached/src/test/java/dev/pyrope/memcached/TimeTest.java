package dev.pyrope.memcached;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class TimeTest extends ServerFixture {
    @Test
    void anItemLivesForExactlyItsSeconds() throws IOException {
        client.ask("set k 0 10 1", "v");
        server.clock.addAndGet(9999);
        assertThat(client.ask("mg k t")).containsExactly("HD t1");
        server.clock.addAndGet(1);
        assertThat(client.ask("mg k t", "add k 0 0 1", "w")).containsExactly("EN", "STORED");
    }

    @Test
    void anAbsoluteTimeIsTheFirstSecondWithoutTheItem() throws IOException {
        long second = server.clock.get() / 1000 + 5;
        client.ask("set k 0 " + second + " 1", "v");
        server.clock.set(second * 1000 - 1);
        assertThat(client.ask("mg k")).containsExactly("HD");
        server.clock.set(second * 1000);
        assertThat(client.ask("mg k")).containsExactly("EN");
    }

    @Test
    void aDelayedFlushTakesAllThatIsStoredUntilItsTimeAndNothingLater() throws IOException {
        assertThat(client.ask("ms before 0", "", "flush_all 10")).containsExactly("HD", "OK");
        server.clock.addAndGet(9999);
        assertThat(client.ask("ms between 0", "", "mg before")).containsExactly("HD", "HD");

        server.clock.addAndGet(1);
        assertThat(server.connect().ask("ms after 0", "")).containsExactly("HD");

        server.clock.addAndGet(60_000);
        assertThat(client.ask("mg before", "mg between", "mg after")).containsExactly("EN", "EN", "HD");
    }

    @Test
    void aFlushReplacesOneThatIsPendingButNotOneThatIsDue() throws IOException {
        client.ask("ms k 0", "", "flush_all 10", "flush_all 100");
        server.clock.addAndGet(10_000);
        assertThat(client.ask("mg k")).containsExactly("HD");

        server.clock.addAndGet(90_000);
        assertThat(client.ask("flush_all 50", "mg k", "flush_all", "ms k 0 q", ""))
                .containsExactly("OK", "EN", "OK");
        server.clock.addAndGet(50_000);
        assertThat(client.ask("mg k")).containsExactly("HD");
    }

    @Test
    void aFlushThatFallsDueInsideAMultigetEndsItsHits() throws IOException {
        client.ask("set k 0 0 1", "v", "flush_all 1");
        client.write("get" + " none".repeat(20_000) + " k ");
        assertThat(client.readLine() + client.readLine()).isEqualTo("VALUE k 0 1v");
        server.clock.addAndGet(1000);
        assertThat(client.ask("k k")).containsExactly("END");
    }

    @Test
    void theLastAccessIsShownInSeconds() throws IOException {
        client.ask("ms k 1 T100", "v");
        server.clock.addAndGet(30_000);
        assertThat(client.ask("me k"))
                .containsExactly("ME k exp=70 la=30 cas=" + client.token("k") + " fetch=no cls=1 size=6");
        assertThat(client.ask("mg k l u", "mg k l", "mg k l")).containsExactly("HD l30", "HD l30", "HD l0");
        server.clock.addAndGet(7000);
        assertThat(client.ask("mg k l", "mg k l")).containsExactly("HD l7", "HD l0");
        server.clock.addAndGet(-5000);
        assertThat(client.ask("mg k l")).containsExactly("HD l0");
    }

    @Test
    void aCounterTakesItsNewTimeAlsoWhenItGetsLonger() throws IOException {
        assertThat(client.ask("ms n 1", "9", "ma n T100", "mg n t v")).containsExactly("HD", "HD", "VA 2 t100", "10");
    }
}
