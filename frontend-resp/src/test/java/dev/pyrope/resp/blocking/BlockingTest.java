package dev.pyrope.resp.blocking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.resp.RespClient;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockingTest extends WaitingFixture {
    @Test
    void waitersAreServedOldestFirstAndBeforeThePushersNextCommand() throws IOException {
        List<RespClient> waiters =
                List.of(blockedIn("BLPOP k k 0"), blockedIn("BLPOP other k 0"), blockedIn("BLPOP k 0"));
        client.write(RespClient.encode("RPUSH", "k", "a", "b") + RespClient.encode("LPOP", "k"));
        assertThat(client.read(2)).containsExactly(":2", "$-1");
        assertThat(blocked()).isEqualTo(1);
        assertReply(waiters.get(0), "*[k a]");
        assertReply(waiters.get(1), "*[k b]");

        assertThat(client.pipeline("RPUSH other x", "RPUSH k c", "LLEN other")).containsExactly(":1", ":1", ":1");
        assertReply(waiters.get(2), "*[k c]");
    }

    @Test
    void aWaitersLaterRequestsFollowItsReply() throws IOException {
        RespClient waiter = blockedIn("BLPOP k 0\r\nBLPOP k 0.001\r\nPING");
        client.call("RPUSH", "k", "a");
        assertThat(waiter.read(3)).containsExactly("*[$\"k\" $\"a\"]", "*-1", "+PONG");
    }

    @Test
    void onlyWhatAWholeExecLeavesIsServedAndInTheOrderItBecameReady() throws IOException {
        RespClient waiter = blockedIn("BLPOP a b 0");
        client.transact("RPUSH a gone", "DEL a");
        assertThat(blocked()).isEqualTo(1);
        assertThat(client.transact("RPUSH b 1", "RPUSH a 2", "LLEN b").toString())
                .isEqualTo("*[:1 :1 :1]");
        assertReply(waiter, "*[b 1]");
    }

    @Test
    void nothingWaitsInsideAnExec() throws IOException {
        assertThat(client.transact("BLPOP k 0", "BZPOPMIN k 0", "WAIT 1 0").toString())
                .isEqualTo("*[*-1 *-1 :0]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RPUSH from v;RENAME from k",
                "RPUSH from v;COPY from k",
                "RPUSH from v;SORT from ALPHA STORE k",
                "RPUSH from v;SORT from BY weight* STORE k",
                "SELECT 1;RPUSH k v;MOVE k 0",
                "SELECT 1;RPUSH k v;SWAPDB 0 1",
                "FLUSHALL;SET k text;DEL k;ZADD k 1 m;DEL k;RPUSH k v"
            })
    void anyWayOfMakingTheListServesItsWaiter(String commands) throws IOException {
        RespClient waiter = blockedIn("BLPOP k 0");
        client.pipeline(commands.split(";"));
        assertThat(blocked()).isZero();
        assertReply(waiter, "*[k v]");
    }

    @Test
    void anEmbeddingProgramsWriteServesAWaiter() throws IOException {
        RespClient waiter = blockedIn("BZPOPMIN k 0");
        client.call("ZADD", "from", "1", "m");
        try (StoreSession session = server.store.openSession()) {
            session.move(Slice.of("from"), server.store.keyspace("0"), Slice.of("k"));
        }
        assertReply(waiter, "*[k m 1]");
    }

    @Test
    void aWaiterForAnotherTypeHoldsUpNobody() throws IOException {
        RespClient forList = blockedIn("BLPOP text k 0");
        RespClient forSet = blockedIn("BZPOPMAX k 0");
        client.pipeline("SET text v", "ZADD k 1 m");
        assertReply(forSet, "*[k m 1]");
        client.call("RPUSH", "k", "v");
        assertReply(forList, "*[k v]");
    }

    @Test
    void anElementRunsDownAChainOfMovesPastOneThatFails() throws IOException {
        RespClient last = blockedIn("BLPOP c 0");
        RespClient failing = blockedIn("BLMOVE b text LEFT LEFT 0");
        RespClient second = blockedIn("BLMOVE b c LEFT LEFT 0");
        RespClient first = blockedIn("BRPOPLPUSH a b 0");
        assertThat(client.pipeline("SET text v", "RPUSH a v", "EXISTS a b c")).containsExactly("+OK", ":1", ":0");
        assertReply(first, "v");
        assertThat(failing.read().toString()).startsWith("-WRONGTYPE");
        assertReply(second, "v");
        assertReply(last, "*[c v]");
    }

    @Test
    void nothingIsPoppedForAClientThatHasLeft() throws IOException {
        blockedIn("BLPOP k 0\r\nDEL k").close();
        awaitBlocked(0);
        assertThat(client.pipeline("RPUSH k v", "LLEN k")).containsExactly(":1", ":1");
    }

    @Test
    void aTimeoutEndsTheWait() throws IOException {
        assertThat(client.pipeline("BLPOP k 0.0001", "WAIT 1 1", "WAIT 0 0", "RPUSH k v", "LLEN k"))
                .containsExactly("*-1", ":0", ":0", ":1", ":1");
        assertThat(blocked()).isZero();
    }

    @Test
    void manyProducersAndConsumersLoseAndDoubleNothing() throws Exception {
        int each = Integer.getInteger("rounds", 400);
        int producers = 4;
        List<String> waits =
                List.of("BLPOP a b 0", "BRPOP b a 0.001", "BLMPOP 0 2 b a LEFT", "BLPOP a b 0.002", "BRPOP a b 0");
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            List<Future<List<String>>> consumers = new ArrayList<>();
            for (String wait : waits) {
                RespClient consumer = connect();
                consumers.add(threads.submit(() -> consume(consumer, wait)));
            }
            List<Callable<List<String>>> work = new ArrayList<>();
            for (int producer = 0; producer < producers; producer++) {
                RespClient pusher = connect();
                String prefix = producer + ":";
                work.add(() -> produce(pusher, prefix, each));
            }
            List<String> sent = gather(threads.invokeAll(work));
            while (!client.call("EXISTS", "a", "b").equals(":0")) {
                Thread.onSpinWait();
            }
            for (int consumer = 0; consumer < waits.size(); consumer++) {
                client.call("RPUSH", "a", "stop");
            }
            assertThat(gather(consumers)).hasSize(producers * each).isEqualTo(sent);
        } finally {
            threads.shutdownNow();
        }
    }

    private static List<String> produce(RespClient pusher, String prefix, int count) throws IOException {
        List<String> sent =
                IntStream.range(0, count).mapToObj(index -> prefix + index).toList();
        for (int index = 0; index < count; index++) {
            String push = "RPUSH " + (index % 2 == 0 ? "a " : "b ") + sent.get(index);
            if (index % 5 == 0) {
                pusher.transact(push);
            } else {
                pusher.pipeline(push);
            }
        }
        return sent;
    }

    private static List<String> consume(RespClient consumer, String wait) throws IOException {
        List<String> taken = new ArrayList<>();
        while (true) {
            RespClient.Frame reply = consumer.ask(wait.split(" "));
            if (!reply.toString().equals("*-1")) {
                RespClient.Frame element = reply.item(1);
                String text = element.items().isEmpty()
                        ? element.text()
                        : element.item(0).text();
                if (text.equals("stop")) {
                    return taken;
                }
                taken.add(text);
            }
        }
    }

    private static List<String> gather(List<Future<List<String>>> parts) throws Exception {
        List<String> all = new ArrayList<>();
        for (Future<List<String>> part : parts) {
            all.addAll(part.get());
        }
        Collections.sort(all);
        return all;
    }
}
