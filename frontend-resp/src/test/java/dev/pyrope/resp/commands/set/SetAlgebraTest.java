package dev.pyrope.resp.commands.set;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SetAlgebraTest extends ServerFixture {
    @Test
    void largeAndSmallSetsCombine() throws IOException {
        for (int step : new int[] {2, 3, 35}) {
            client.pipeline("SADD by" + step + " " + String.join(" ", members(number -> number % step == 0)));
        }
        client.call("HELLO", "3");

        assertMembers("SINTER by2 by3", number -> number % 6 == 0);
        assertMembers("SINTER by2 by35 by3", number -> number % 210 == 0);
        assertMembers("SUNION by35 by3", number -> number % 35 == 0 || number % 3 == 0);
        assertMembers("SDIFF by3 by35 by2", number -> number % 6 == 3 && number % 35 != 0);
        assertThat(client.pipeline(
                        "SINTERCARD 2 by2 by3 LIMIT 100", "SINTERCARD 2 by2 by3 LIMIT 201", "SINTERSTORE by2 by2 by3"))
                .containsExactly(":100", ":200", ":200");
        assertMembers("SPOP by2 200", number -> number % 6 == 0);
    }

    private void assertMembers(String command, IntPredicate expected) throws IOException {
        client.write(command + "\r\n");
        RespClient.Frame reply = client.read();

        assertThat(reply.type()).isEqualTo('~');
        assertThat(reply.texts().stream().sorted().toList()).isEqualTo(members(expected));
    }

    private static List<String> members(IntPredicate test) {
        return IntStream.range(0, 1200)
                .filter(test)
                .mapToObj(number -> "m" + number)
                .sorted()
                .toList();
    }
}
