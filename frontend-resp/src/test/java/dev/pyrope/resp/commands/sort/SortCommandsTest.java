package dev.pyrope.resp.commands.sort;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SortCommandsTest extends ServerFixture {
    @Test
    void aLongSortIsAnsweredOnceAndInOrderAloneOrInATransaction() throws IOException {
        Stream<String> numbers = IntStream.range(0, 5000).mapToObj(index -> "" + index * 7 % 5000);
        client.call(Stream.concat(Stream.of("RPUSH", "l"), numbers).toArray(String[]::new));

        assertThat(client.pipeline("SORT l DESC STORE out", "LINDEX out 0", "SORT l LIMIT 10 2"))
                .containsExactly(":5000", "$\"4999\"", "*[$\"10\" $\"11\"]");
        assertThat(client.transact("LPOP l", "SORT l LIMIT 0 1", "LLEN l")).hasToString("*[$\"0\" *[$\"1\"] :4999]");
    }

    @Test
    void patternsSeeOtherKeysAtOneMoment() throws IOException {
        client.pipeline("RPUSH l 1 2", "MSET w:1 0 w:2 0");
        try (RespClient writer = server.connect()) {
            for (int round = 1; round <= 100; round++) {
                writer.write(("MSET w:1 a" + round + " w:2 a" + round + "\r\nMSET w:1 b w:2 b\r\n").repeat(20));
                assertThat(client.ask("SORT", "l", "GET", "w:*").texts().stream()
                                .distinct())
                        .hasSize(1);
                writer.read(40);
            }
        }
    }
}
