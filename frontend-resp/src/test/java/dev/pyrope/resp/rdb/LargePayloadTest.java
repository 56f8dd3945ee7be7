package dev.pyrope.resp.rdb;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.pyrope.Store;
import dev.pyrope.net.Endpoint;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.commands.client.TransactionCommands;
import dev.pyrope.resp.commands.dump.DumpCommands;
import dev.pyrope.resp.commands.list.ListCommands;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Interceptor;
import dev.pyrope.resp.dispatch.Loopback;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** DUMP and RESTORE hold up no event loop, and take no memory for what the store could not hold. */
class LargePayloadTest {
    private static final int LONGEST_COPY = 264;

    /** Where a command ended, and what that thread had allocated by then. */
    private record Run(Thread thread, long allocated) {}

    private final Store store = Store.builder().memory(16 << 20).open();
    private final Instance instance = new Instance(store, 1);
    private final List<Run> runs = new CopyOnWriteArrayList<>();
    private Endpoint endpoint;
    private RespClient client;

    @BeforeEach
    void start() throws IOException {
        DumpCommands.register(instance.table());
        ListCommands.register(instance.table());
        TransactionCommands.register(instance.table());
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        instance.hooks().interceptors().add(new Interceptor() {
            @Override
            public void after(Call call, Command command) {
                runs.add(new Run(Thread.currentThread(), threads.getCurrentThreadAllocatedBytes()));
            }
        });
        endpoint = Loopback.open(instance);
        client = new RespClient(((InetSocketAddress) endpoint.addresses().get(0)).getPort());
    }

    @AfterEach
    void stop() throws IOException {
        client.close();
        endpoint.close();
        instance.close();
        store.close();
    }

    @Test
    void onlyALargeValueIsDumpedOnAWorker() throws IOException {
        client.ask("RPUSH", "k", "short");
        client.ask("DUMP", "k");
        client.ask("RPUSH", "k", "long".repeat(25_000));
        String payload = client.ask("DUMP", "k").text();

        assertThat(runs.get(1).thread()).isSameAs(runs.get(0).thread());
        assertThat(runs.get(3).thread()).isNotSameAs(runs.get(0).thread());
        assertThat(client.transact("DUMP k").item(0).text()).isEqualTo(payload);
    }

    @Test
    void aShortPayloadOfALargeValueIsRestoredOnAWorkerOrElseInItsExec() throws IOException {
        assertThat(client.call("RESTORE", "small", "0", listOfOne(10))).isEqualTo("+OK");
        assertThat(client.call("RESTORE", "large", "0", listOfOne(1000))).isEqualTo("+OK");
        client.ask("MULTI");
        client.ask("RESTORE", "queued", "0", listOfOne(1000));

        assertThat(client.call("EXEC")).isEqualTo("*[+OK]");
        assertThat(runs.get(1).thread()).isNotSameAs(runs.get(0).thread());
        for (String key : List.of("large", "queued")) {
            assertThat(client.ask("LPOP", key).text()).isEqualTo("a".repeat(1 + 1000 * LONGEST_COPY));
        }
    }

    @Test
    void whatExpandsFarBeyondTheBudgetIsRefusedBeforeItIsAllocated() throws IOException {
        String reply = client.call("RESTORE", "k", "0", listOfOne((64 << 20) / LONGEST_COPY));

        assertThat(reply).startsWith("-OOM");
        assertThat(runs.get(0).allocated()).isLessThan(16 << 20);
    }

    /** Its element is a letter, and then so many copies of the letters before. */
    private static String listOfOne(int copies) {
        RdbOutput output = new RdbOutput(false);
        output.putByte(RdbType.LIST.code());
        output.putLength(1);
        output.putByte(RdbInput.COMPRESSED);
        output.putLength(2 + 3L * copies);
        output.putLength(1 + (long) LONGEST_COPY * copies);
        output.putBigEndian('a', 2);
        for (int left = copies; left > 0; left--) {
            output.putBigEndian(0xe0ff00, 3);
        }
        return Samples.seal(output.written().toByteArray(), 10);
    }
}
