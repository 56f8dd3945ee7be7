package dev.pyrope.resp;

import static dev.pyrope.resp.RespClient.encode;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProtocolTest extends ServerFixture {
    record Fault(String error, String bytes) {
        @Override
        public String toString() {
            return error;
        }
    }

    static Stream<Fault> faults() {
        String endless = "1".repeat(70_000);
        return Stream.of(
                new Fault("invalid multibulk length", "*x\r\n"),
                new Fault("invalid multibulk length", "*01\r\n"),
                new Fault("invalid multibulk length", "*2147483648\r\n"),
                new Fault("expected '$', got 'f'", "*1\r\nfoo\r\n"),
                new Fault("expected '$', got ' '", "*1\r\n\r\n"),
                new Fault("invalid bulk length", "*1\r\n$-1\r\n"),
                new Fault("invalid bulk length", "*1\r\n$\r\n"),
                new Fault("invalid bulk length", "*1\r\n$536870913\r\n"),
                new Fault("unbalanced quotes in request", "ECHO \"a\"b\r\n"),
                new Fault("too big inline request", endless),
                new Fault("too big mbulk count string", "*" + endless),
                new Fault("too big bulk count string", "*1\r\n$" + endless));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aMalformedRequestEndsTheConnectionAfterTheEarlierReplies(Fault fault) throws IOException {
        client.write(encode("SET", "k", "v") + fault.bytes());
        assertThat(client.readToEnd()).isEqualTo("+OK\r\n-ERR Protocol error: " + fault.error() + "\r\n");
    }

    @Test
    void aPipelineSplitAtAnyByteGetsTheSameReplies() throws IOException {
        String value = "v\r\n".repeat(40);
        String pipeline = encode("SET", "k", value) + "*0\r\n\r\n*-1\r\n" + encode("GET", "k") + "ECHO 'a b'\n"
                + encode("KEYS", "*") + encode("MSET", "k", "", "k", "9") + encode("INCR", "k");
        try (RespClient other = server.connect()) {
            for (int split = 1; split < pipeline.length(); split++) {
                client.write(pipeline.substring(0, split));
                other.call("PING"); // lets the server see the first part alone
                client.write(pipeline.substring(split));
                assertThat(client.read(6))
                        .as("split at %d", split)
                        .containsExactly("+OK", "$\"" + value + "\"", "$\"a b\"", "*[$\"k\"]", "+OK", ":10");
            }
        }
    }

    @Override
    public int loops() {
        return 1;
    }

    @ParameterizedTest
    @ValueSource(strings = {"POST / HTTP/1.1\r\n", "Host: localhost\r\n", "*1\r\n$4\r\npost\r\n"})
    void httpIsCutOffBeforeItsBodyRuns(String start) throws IOException {
        try (RespClient browser = server.connect()) {
            browser.write(start + "\r\nSET planted 1\r\n");
            assertThat(browser.readToEnd()).isEmpty();
        }
        assertThat(client.call("EXISTS", "planted")).isEqualTo(":0");
    }

    @Test
    void announcedSizesReserveNothing() throws IOException {
        for (int round = 0; round < 200; round++) {
            try (RespClient boaster = server.connect()) {
                boaster.write("PING\r\n*2147483647\r\n$536870912\r\nx");
                assertThat(boaster.read(1)).containsExactly("+PONG");
            }
        }
    }

    @Test
    void aNameThatOnlyFoldsToACommandIsUnknown() throws IOException {
        for (String name : List.of("get\0", "get ", "ge", "", "incrbyfloaT!", "incrbyfloax", "client|id")) {
            assertThat(client.call(name, "k")).startsWith("-ERR unknown command");
        }
        assertThat(client.call("IncrByFloat", "k", "1")).isEqualTo("$\"1\"");
    }

    @Test
    void aClientsTextCannotForgeAReply() throws IOException {
        assertThat(client.call("EXPIRE", "k", "1", "x\r\n+OK")).isEqualTo("-ERR Unsupported option x  +OK");
    }

    @Test
    void largeValuesAndKeysPassThroughAPipeline() throws IOException {
        String key = "k".repeat(1 << 20);
        String value = "0123456789".repeat(300_000);
        client.write(encode("SET", key, value) + (encode("GET", key) + encode("INCR", "n")).repeat(5));
        assertThat(client.read(1)).containsExactly("+OK");
        for (int round = 1; round <= 5; round++) {
            assertThat(client.read().text().equals(value)).isTrue();
            assertThat(client.read(1)).containsExactly(":" + round);
        }
    }

    @Test
    void aRequestMayHaveVeryManyArguments() throws IOException {
        String[] words =
                IntStream.rangeClosed(0, 100_000).mapToObj(index -> "w" + index).toArray(String[]::new);
        words[0] = "MSET";
        assertThat(client.call(words)).isEqualTo("+OK");
        Arrays.fill(words, 1, 3, "absent");
        words[0] = "DEL";
        assertThat(client.call(words)).isEqualTo(":49999");
    }

    @Test
    void nothingRunsAfterQuit() throws IOException {
        try (RespClient leaver = server.connect()) {
            leaver.write(encode("QUIT") + encode("SET", "late", "1"));
            assertThat(leaver.readToEnd()).isEqualTo("+OK\r\n");
        }
        assertThat(client.call("EXISTS", "late")).isEqualTo(":0");
    }
}
