package dev.pyrope.memcached;

import static dev.pyrope.memcached.Wire.set;
import static dev.pyrope.memcached.Wire.value;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.net.Protocol;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Input of any shape and length, however it arrives. */
class FramingTest extends ServerFixture {
    private static final String BAD_FORMAT = "CLIENT_ERROR bad command line format";

    private final RandomRequests requests = new RandomRequests(seeds);

    @Test
    void randomTextIsAnsweredAlikeHoweverItIsCut() throws Exception {
        assertCutsDoNotMatter("", () -> requests.text(requests.key()).replace(RandomRequests.TOKEN, "3"));
    }

    @Test
    void randomPacketsAreAnsweredAlikeHoweverTheyAreCut() throws Exception {
        assertCutsDoNotMatter("", () -> requests.binary(requests.key()).toString());
    }

    @Test
    void damagedTextIsAnsweredAlikeHoweverItIsCut() throws Exception {
        assertCutsDoNotMatter("mn\r\n", () -> damage(requests.text("k").replace(RandomRequests.TOKEN, "3")));
    }

    @Test
    void damagedPacketsAreAnsweredAlikeHoweverTheyAreCut() throws Exception {
        assertCutsDoNotMatter(Binary.of(Binary.NOOP).toString(), () -> {
            String packet = requests.binary("k").toString();
            return seeds.oneIn(10) ? damage(packet) : packet;
        });
    }

    @Test
    void longMultigetsAreAnsweredAlikeHoweverTheyAreCut() throws Exception {
        assertCutsDoNotMatter(set("a", "1") + set("b", "22"), () -> {
            String keys = seeds.text("ab   ", seeds.random.nextInt(seeds.oneIn(10) ? 3000 : 200));
            return seeds.pick("get ", "gat 0 ") + keys + (seeds.oneIn(10) ? "k".repeat(251) : "") + " a\r\n";
        });
    }

    @Test
    void aMultigetMayBeLongerThanTheInputThatIsCollected() throws IOException {
        client.ask(set("k", "v").strip());
        String absent = " absent".repeat(1000);
        client.write("get");
        for (int piece = 0; piece < 500; piece++) {
            client.write(absent + " k");
        }
        assertThat(client.ask("")).hasSize(1001).startsWith("VALUE k 0 1", "v").endsWith("v", "END");
    }

    @Test
    void aMultigetOfLargeItemsIsWrittenOneAtATime() throws Exception {
        String data = "v".repeat(100_000);
        client.ask(set("k", data).strip());
        Protocol.Loop loop = server.protocol.openLoop();

        Feeder feeder = new Feeder(loop, 1 << 16).feed("get" + " k".repeat(30) + "\r\n");

        assertThat(feeder.received()).isEqualTo(value("k", data).repeat(30) + "END\r\n");
        assertThat(feeder.mostWritten()).isLessThan(2 * data.length());
    }

    @Test
    void aLongKeySpoilsAWholeMultigetOrElseTheRestOfIt() throws IOException {
        client.ask(set("k", "v").strip());
        String tail = " " + "x".repeat(251) + " k";

        assertThat(client.ask("get k" + " none".repeat(2000) + tail)).containsExactly(BAD_FORMAT);
        assertThat(client.ask("get k" + " none".repeat(20_000) + tail)).containsExactly("VALUE k 0 1", "v", BAD_FORMAT);
        assertThat(client.ask("get k " + "x".repeat(3 << 20))).containsExactly(BAD_FORMAT);
        assertThat(client.ask("gat never" + " k".repeat(99_000)))
                .containsExactly("CLIENT_ERROR invalid exptime argument");
    }

    @Test
    void dataPastTheLimitIsRefusedAtOnceAndSkipped() throws IOException {
        client.ask("set k 0 0 1", "v");
        client.write("set k 0 0 4000000\r\n");
        assertThat(client.readLine()).isEqualTo("SERVER_ERROR object too large for cache");
        assertThat(client.ask("mn\r\n".repeat(1_000_000), "get k")).containsExactly("END");
    }

    @Test
    void onlySetAndMsDropTheOldItemForDataPastTheLimit() throws IOException {
        String data = "v".repeat(1 << 20);
        String tooLarge = "SERVER_ERROR object too large for cache";
        client.ask("set k 0 0 1", "v");

        assertThat(client.ask("replace k 0 0 1048576 noreply", data, "mg k s")).containsExactly("HD s1");
        assertThat(client.ask("ms k 1048576 q", data, "mg k s")).containsExactly(tooLarge, "EN");
    }

    @ParameterizedTest
    @ValueSource(strings = {"POST / HTTP/1.1\r\nHost: a\r\n\r\nset k 0 0 1\r\nv\r\n", "quit\r\nset k 0 0 1\r\nv\r\n"})
    void nothingRunsAfterQuitOrARequestFromABrowser(String sent) throws IOException {
        client.write("version\r\n" + sent);
        assertThat(client.readToEnd()).isEqualTo("VERSION 1.6.18\r\n");
        assertThat(server.connect().ask("get k")).containsExactly("END");
    }

    @Test
    void aLineThatDoesNotEndClosesTheConnection() throws IOException {
        client.write("set " + "k".repeat(3000));
        assertThat(client.readToEnd()).isEmpty();
    }

    private String damage(String request) {
        char[] bytes = request.toCharArray();
        bytes[seeds.random.nextInt(Math.min(bytes.length, 30))] =
                seeds.text(" \r\n\0\1\2-9b\u0080\u00ff", 1).charAt(0);
        return new String(bytes);
    }

    /** Tokens are off, so that the same requests get the same answers again. */
    private void assertCutsDoNotMatter(String start, Supplier<String> nextRequest) throws Exception {
        restartWith(new Settings(1024, Settings.Dialects.AUTO, List.of(), true, false, true, Map.of()));
        Protocol.Loop loop = server.protocol.openLoop();
        for (int round = 0; round < 40; round++) {
            StringBuilder sent = new StringBuilder(start);
            for (int request = 0; request < 100; request++) {
                sent.append(nextRequest.get());
            }
            client.ask("flush_all");
            String whole =
                    new Feeder(loop, Integer.MAX_VALUE).feed(sent.toString()).received();

            client.ask("flush_all");
            Feeder feeder = new Feeder(loop, 1 + seeds.random.nextInt(200));
            for (int at = 0, end; at < sent.length(); at = end) {
                end = Math.min(sent.length(), at + 1 + seeds.random.nextInt(round % 4 == 0 ? 1 : 300));
                feeder.feed(sent.substring(at, end));
            }

            assertThat(feeder.received()).isNotEmpty().isEqualTo(whole);
        }
    }
}
