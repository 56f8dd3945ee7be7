package dev.pyrope.resp.blocking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamWaitingTest extends WaitingFixture {
    private static final String ENTRY = "*[*[s *[*[2-0 *[f v]]]]]";

    @Test
    void anEntryGoesToEachReaderAndOneOfEachGroupPastThoseWhoCantUseIt() throws IOException {
        client.pipeline("XADD s 1 f old", "XGROUP CREATE s g $", "XGROUP CREATE s h $");
        blockedIn("XREAD BLOCK 0 STREAMS s 9");
        RespClient first = blockedIn("XREADGROUP GROUP g first BLOCK 0 STREAMS s >");
        blockedIn("XREADGROUP GROUP g second BLOCK 0 STREAMS s >");
        RespClient ofAnotherGroup = blockedIn("XREADGROUP BLOCK 0 GROUP h streams STREAMS s >");
        RespClient reader = blockedIn("XREAD BLOCK 0 STREAMS other s $ $");

        client.call("XADD", "s", "2", "f", "v");
        assertThat(blocked()).isEqualTo(2);
        assertReply(first, ENTRY);
        assertReply(ofAnotherGroup, ENTRY);
        assertReply(reader, ENTRY);
    }

    @ParameterizedTest
    @CsvSource({
        "DEL s,-UNBLOCKED",
        "SET s text,-UNBLOCKED",
        "FLUSHALL,-UNBLOCKED",
        "SWAPDB 0 1,-UNBLOCKED",
        "RENAME s t,-UNBLOCKED",
        "XGROUP DESTROY s g,-NOGROUP"
    })
    void losingTheStreamOrGroupEndsOnlyAGroupsWait(String command, String error) throws IOException {
        client.pipeline("XGROUP CREATE s g $ MKSTREAM");
        RespClient reader = blockedIn("XREAD BLOCK 0 STREAMS s $");
        RespClient consumer = blockedIn("XREADGROUP GROUP g c BLOCK 0 STREAMS s >");
        client.pipeline(command);
        assertThat(blocked()).isEqualTo(1);
        assertThat(consumer.read().toString()).startsWith(error);

        client.pipeline("DEL s", "XADD s 2 f v");
        assertReply(reader, ENTRY);
    }
}
