package dev.pyrope.resp.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.net.Output;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplyTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 4, 5, 9, 10, 50, 99, 100, 1000})
    void aLengthGivenAfterwardsMakesTheSameBytes(int count) {
        for (int version = 2; version <= 3; version++) {
            Reply known = new Reply(new Output(0), version);
            known.array(1);
            known.map(count);
            fill(known, 2 * count);

            Reply opened = new Reply(new Output(0), version);
            int outer = opened.open();
            int inner = opened.open();
            fill(opened, 2 * count);
            opened.closeMap(inner, count);
            opened.closeArray(outer, 1);
            assertThat(bytes(opened)).isEqualTo(bytes(known));
        }
    }

    private static void fill(Reply reply, int count) {
        IntStream.range(0, count).forEach(reply::integer);
    }

    private static byte[] bytes(Reply reply) {
        return Arrays.copyOf(reply.output().array(), reply.mark());
    }
}
