package dev.pyrope.resp;

import static dev.pyrope.resp.RespClient.encode;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AllocationTest extends ServerFixture {
    private static final int PIPELINE = 2000;
    private static final int ROUNDS = 25;

    /** The transport allocates a little for each read; the smallest object for each command would be 16 bytes. */
    @ParameterizedTest
    @CsvSource({"GET KEY", "GET absent", "SET KEY value", "SET KEY value EX 1000", "SET KEY value XX GET", "INCR KEY"})
    void theLoopAllocatesNothingForEachCommand(String command) throws IOException {
        StringBuilder pipeline = new StringBuilder();
        for (int key = 0; key < PIPELINE; key++) {
            client.write(encode("SET", "key:" + key, "1"));
            pipeline.append(encode(command.replace("KEY", "key:" + key).split(" ")));
        }
        client.read(PIPELINE);
        send(pipeline.toString());
        long before = allocatedByLoops();
        send(pipeline.toString());
        assertThat(before).isPositive();
        assertThat((double) (allocatedByLoops() - before) / (PIPELINE * ROUNDS)).isLessThan(4);
    }

    private void send(String pipeline) throws IOException {
        for (int round = 0; round < ROUNDS; round++) {
            client.write(pipeline);
            assertThat(client.read(PIPELINE)).noneMatch(reply -> reply.startsWith("-"));
        }
    }

    private static long allocatedByLoops() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        return Arrays.stream(threads.getThreadInfo(threads.getAllThreadIds()))
                .filter(thread -> thread != null && thread.getThreadName().startsWith("pyrope-io"))
                .mapToLong(thread -> threads.getThreadAllocatedBytes(thread.getThreadId()))
                .sum();
    }
}
