package dev.pyrope.resp.commands.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a transcript can't show: waiting, and the clock. */
class StreamTimeTest extends ServerFixture {
    private final AtomicLong now = new AtomicLong(5000);

    @Override
    public Store.Builder store() {
        return super.store().clock(() -> Instant.ofEpochMilli(now.get()));
    }

    /** With one, a request that waits has been taken up before any other client's that comes later. */
    @Override
    public int loops() {
        return 1;
    }

    @Test
    void idsFollowTheClockButNeverGoBack() throws IOException {
        assertThat(client.pipeline("XADD s * f v", "XADD s * f v")).containsExactly("$\"5000-0\"", "$\"5000-1\"");
        now.set(4000);
        assertThat(client.pipeline("XADD s * f v")).containsExactly("$\"5000-2\"");
    }

    @Test
    void anEntryCanBeClaimedOnceItHasBeenIdleLongEnough() throws IOException {
        client.pipeline("XADD s 1 f v", "XGROUP CREATE s g 0", "XREADGROUP GROUP g ann STREAMS s >");
        now.addAndGet(99);
        assertThat(client.pipeline("XCLAIM s g bob 100 1", "XPENDING s g IDLE 99 - + 1", "XINFO CONSUMERS s g"))
                .containsExactly(
                        "*[]",
                        "*[*[$\"1-0\" $\"ann\" :99 :1]]",
                        "*[*[$\"name\" $\"ann\" $\"pending\" :1 $\"idle\" :99]]");
        now.incrementAndGet();
        assertThat(client.pipeline("XCLAIM s g bob 100 1 IDLE 7 JUSTID", "XPENDING s g - + 1"))
                .containsExactly("*[$\"1-0\"]", "*[*[$\"1-0\" $\"bob\" :7 :1]]");
    }

    @Test
    void everyReaderGetsWhatCameAfterItBeganToWait() throws IOException {
        client.pipeline("XADD s 1 f old");
        try (RespClient ahead = waiting("XREAD BLOCK 0 STREAMS s 2");
                RespClient one = waiting("XREAD BLOCK 0 STREAMS other s $ $");
                RespClient two = waiting("XREAD BLOCK 0 STREAMS s $")) {
            client.pipeline("XADD s 2 f v");
            assertThat(one.read()).hasToString(served("2-0"));
            assertThat(two.read()).hasToString(served("2-0"));
            client.pipeline("XADD s 3 f v");
            assertThat(ahead.read()).hasToString(served("3-0"));
        }
    }

    @Test
    void aGroupGivesEachEntryToTheConsumerThatHasWaitedLongest() throws IOException {
        client.pipeline("XGROUP CREATE s streams $ MKSTREAM");
        try (RespClient ann = waiting("XREADGROUP GROUP streams ann BLOCK 0 STREAMS s >");
                RespClient bob = waiting("XREADGROUP BLOCK 0 GROUP streams streams STREAMS s >")) {
            client.pipeline("XADD s 1 f v");
            assertThat(ann.read()).hasToString(served("1-0"));
            client.pipeline("XACK s streams 1", "XADD s 2 f v");
            assertThat(bob.read()).hasToString(served("2-0"));
        }
        assertThat(client.pipeline("XPENDING s streams - + 9")).containsExactly("*[*[$\"2-0\" $\"streams\" :0 :1]]");
    }

    @ParameterizedTest
    @CsvSource({"XGROUP DESTROY s g,-NOGROUP", "DEL s,-UNBLOCKED", "SET s text,-UNBLOCKED", "FLUSHALL,-UNBLOCKED"})
    void aConsumerHearsThatItsGroupIsGone(String change, String error) throws IOException {
        client.pipeline("XGROUP CREATE s g $ MKSTREAM");
        try (RespClient ann = waiting("XREADGROUP GROUP g ann BLOCK 0 STREAMS s >")) {
            client.pipeline(change);
            assertThat(ann.read().toString()).startsWith(error);
        }
    }

    private RespClient waiting(String request) throws IOException {
        RespClient waiter = server.connect();
        waiter.write("PING\r\n" + request + "\r\n");
        assertThat(waiter.read()).hasToString("+PONG");
        return waiter;
    }

    private static String served(String id) {
        return "*[*[$\"s\" *[*[$\"" + id + "\" *[$\"f\" $\"v\"]]]]]";
    }
}
