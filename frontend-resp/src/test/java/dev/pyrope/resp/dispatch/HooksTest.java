package dev.pyrope.resp.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import dev.pyrope.net.Endpoint;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.commands.client.TransactionCommands;
import dev.pyrope.resp.commands.list.ListCommands;
import dev.pyrope.resp.commands.string.StringCommands;
import dev.pyrope.resp.wire.Reply;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What features see of commands, on a table that also has rows made to take each of the dispatcher's paths. */
@Timeout(60)
class HooksTest {
    private final Store store = Store.builder().memory(16 << 20).open();
    private final Instance instance = new Instance(store, 1);
    private final List<String> seen = new CopyOnWriteArrayList<>();
    private Endpoint endpoint;
    private RespClient client;
    private RespClient other;

    @BeforeEach
    void start() throws IOException {
        CommandTable table = instance.table();
        StringCommands.register(table);
        ListCommands.register(table);
        TransactionCommands.register(table);
        table.add(Command.command("moving", 2, "key", "Looks a key up, then moves to a worker.")
                .key(1, KeyFlag.RO)
                .runs(call -> {
                    call.read(1, value -> {});
                    if (!call.moveToWorker()) {
                        call.client().send(output -> new Reply(output, 2).status("sent"));
                        call.push(reply -> reply.status("pushed"));
                        call.reply().ok();
                    }
                }));
        table.add(Command.command("later", 1, "", "Postpones its reply.")
                .runs(call -> call.replyLater(reply -> {
                    seen.add("computed");
                    reply.ok();
                })));
        table.add(Command.command("waiting", 2, "key", "Waits for a list, from a worker.")
                .flags(Flag.BLOCKING)
                .key(1, KeyFlag.RO)
                .runs(call -> {
                    if (!call.moveToWorker()) {
                        call.block(Wait.forKeys(CollectionType.LIST, 1, 1, 0, (again, key) -> {
                            again.reply().bulk(again.request(), key);
                            return true;
                        }));
                    }
                }));
        endpoint = Loopback.open(instance);
        int port = ((InetSocketAddress) endpoint.addresses().get(0)).getPort();
        client = new RespClient(port);
        other = new RespClient(port);
    }

    @AfterEach
    void stop() throws IOException {
        client.close();
        other.close();
        endpoint.close();
        instance.close();
        store.close();
    }

    @Test
    void aCommandThatMovesToAWorkerCountsOnceAndItsMessagesFollowItsReply() throws IOException {
        instance.hooks().announce(Set.of(Event.KEY_MISS), (call, event, name, database, key) -> seen.add(name));
        client.write("MOVING k\r\n");
        assertThat(client.read(3)).containsExactly("+OK", "+pushed", "+sent");
        assertThat(seen).containsExactly("keymiss");
        assertThat(instance.counters().misses()).isEqualTo(1);
        assertThat(stats("moving").calls()).isEqualTo(1);
    }

    @Test
    void callsAreCountedByCommandAndErrorsByCodeUntilAReset() throws IOException {
        client.pipeline("SET gone 1", "NONE");
        instance.counters().reset();
        client.write(RespClient.encode("RPUSH", "l", "v")
                + RespClient.encode("GET", "k").repeat(3)
                + RespClient.encode("GET", "l")
                + RespClient.encode("GET"));
        client.read(6);

        CommandStats get = stats("get");
        assertThat(List.of(get.calls(), get.failed(), get.rejected())).containsExactly(4L, 1L, 1L);
        assertThat(get.durations().values().stream().mapToLong(Long::longValue).sum())
                .isEqualTo(4);
        assertThat(stats("set").calls()).isZero();
        assertThat(instance.counters().commands()).isEqualTo(5);
        assertThat(instance.counters().errorsByCode()).isEqualTo(Map.of("ERR", 1L, "WRONGTYPE", 1L));
    }

    @Test
    void eachDurationFallsInABucketThatEndsWithinAnEighthOfIt() {
        for (long nanos = 0; nanos < 1L << 40; nanos += 1 + nanos / 50) {
            assertThat(Tally.upperBound(Tally.bucket(nanos))).isBetween(nanos, nanos + nanos / 8);
        }
    }

    @Test
    void aDroppedReplyIsNotSentFromAnywhere() throws IOException {
        instance.hooks().interceptors().add(new Interceptor() {
            @Override
            public void finish(Call call) {
                if (!call.request().is(0, "get")) {
                    call.dropReply();
                }
            }
        });
        client.write("LATER\r\nNONE\r\nBLPOP none 0.001\r\nBLPOP l 0\r\nSET k v\r\nGET k\r\n");
        other.write("RPUSH l v\r\n");
        assertThat(client.read(1)).containsExactly("$\"v\"");
        assertThat(seen).containsExactly("computed");
    }

    @Test
    void aParkedRetryKeepsItsElementAndIsServedLater() throws IOException {
        CompletableFuture<Void> pause = new CompletableFuture<>();
        instance.hooks().interceptors().add(new Interceptor() {
            @Override
            public void admit(Call call, Command command) {
                if (call.isRetry() && !pause.isDone()) {
                    call.park(pause);
                }
            }
        });
        client.write("BLPOP l 0\r\n");
        awaitBlocked();
        assertThat(other.pipeline("RPUSH l v", "LLEN l")).containsExactly(":1", ":1");
        pause.complete(null);
        assertThat(client.read().texts()).containsExactly("l", "v");
    }

    @Test
    void aParkedRequestRunsOnceAndInItsPlace() throws IOException {
        CompletableFuture<Void> pause = new CompletableFuture<>();
        instance.hooks().interceptors().add(new Interceptor() {
            @Override
            public void admit(Call call, Command command) {
                if (command.flags().contains(Flag.WRITE) && !pause.isDone()) {
                    call.park(pause);
                }
            }
        });
        client.write(
                RespClient.encode("LLEN", "l") + RespClient.encode("RPUSH", "l", "v") + RespClient.encode("LLEN", "l"));
        other.write("RPUSH \"m\\x41\" 'a b'\r\nLPOP mA\r\n");
        assertThat(client.read(1)).containsExactly(":0");
        while (instance.blockedClients() < 2) {
            Thread.onSpinWait();
        }
        pause.complete(null);
        assertThat(client.read(2)).containsExactly(":1", ":1");
        assertThat(other.read(2)).containsExactly(":1", "$\"a b\"");
    }

    @Test
    void aCommandCanBeginToWaitOnAWorker() throws IOException {
        client.write("WAITING l\r\nLLEN l\r\n");
        awaitBlocked();
        other.call("RPUSH", "l", "v");
        assertThat(client.read(2)).containsExactly("$\"l\"", ":1");
    }

    @Test
    void anotherThreadCanEndAWaitWithAnError() throws IOException {
        client.write("BLPOP l 1000\r\n");
        awaitBlocked();
        assertThat(instance.clientsWithTimeout()).isEqualTo(1);
        assertThat(instance.clients().stream()
                        .filter(each -> each.unblock("UNBLOCKED by a test").join())
                        .count())
                .isEqualTo(1);
        assertThat(client.read(1)).containsExactly("-UNBLOCKED by a test");
        assertThat(stats("blpop").failed()).isEqualTo(1);
    }

    private void awaitBlocked() {
        while (instance.blockedClients() == 0) {
            Thread.onSpinWait();
        }
    }

    private CommandStats stats(String command) {
        return instance.counters().of(instance.table().named(command));
    }
}
