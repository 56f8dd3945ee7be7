package dev.pyrope.memcached;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.pyrope.net.Handler;
import dev.pyrope.net.Output;
import java.lang.management.ManagementFactory;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AllocationTest extends ServerFixture {
    private static final int PIPELINE = 2000;

    static Stream<String> requests() {
        return Stream.of(
                "get k absent k\r\n",
                "gats 100 k\r\n",
                "set k 1 100 1\r\n1\r\n",
                "incr k 0\r\n",
                "mg k v t f c k Oabc\r\n",
                "ms aw== 1 b c T100\r\n1\r\n",
                Binary.of(Binary.GETK, "k").toString(),
                Binary.store(Binary.SET, "k", "1").toString());
    }

    /** The smallest object for each request would be 16 bytes. */
    @ParameterizedTest(name = "{index}")
    @MethodSource("requests")
    void theLoopAllocatesNothingForEachRequest(String request) throws Exception {
        client.ask("set k 1 100 1", "1");
        Handler handler = new Feeder(server.protocol.openLoop(), 1).handler();
        byte[] input = request.repeat(PIPELINE).getBytes(ISO_8859_1);
        Output output = new Output(1 << 20);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;

        for (int round = 0; round < 5; round++) {
            output.position(0);
            long before = threads.getCurrentThreadAllocatedBytes();
            int consumed = handler.onInput(input, 0, input.length, output);
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
            assertThat(consumed).isEqualTo(input.length);
        }

        assertThat(new String(output.array(), 0, output.position(), ISO_8859_1))
                .isNotEmpty()
                .doesNotContain("ERROR");
        assertThat(least).isLessThan(PIPELINE);
    }
}
