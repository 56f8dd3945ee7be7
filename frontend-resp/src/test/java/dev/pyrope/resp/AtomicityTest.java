package dev.pyrope.resp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** Clients on different event loops race each other. */
class AtomicityTest extends ServerFixture {
    private static final int ROUNDS = 400;

    interface Step {
        void run(RespClient client, int round) throws IOException;
    }

    @Override
    public int loops() {
        return 4;
    }

    @Test
    void watchedIncrementsAreNeverLost() throws Exception {
        client.call("SET", "n", "0");
        Step increment = (racer, round) -> {
            String result;
            do {
                racer.call("WATCH", "n");
                long seen = Long.parseLong(racer.ask("GET", "n").text());
                result = racer.transact("SET n " + (seen + 1)).toString();
            } while (result.equals("*-1"));
        };
        race(increment, increment, increment, (racer, round) -> racer.call("INCR", "n"));
        assertThat(client.ask("GET", "n").text()).isEqualTo("" + 4 * ROUNDS);
    }

    @Test
    void transfersConserveTheirSum() throws Exception {
        client.call("MSET", "a", "0", "b", "0");
        race(
                (racer, round) -> racer.transact("DECRBY a " + round, "INCRBY b " + round),
                (racer, round) -> racer.transact("DECRBY b 7", "KEYS *", "INCRBY a 7"),
                (racer, round) -> assertThat(sum(racer.ask("MGET", "a", "b"))).isZero(),
                (racer, round) ->
                        assertThat(sum(racer.transact("GET b", "GET a"))).isZero());
    }

    @Test
    void aMovingKeyIsAlwaysInExactlyOnePlace() throws Exception {
        client.call("SET", "x", "v");
        race(
                (racer, round) -> racer.pipeline("RENAME x y", "RENAMENX y x"),
                (racer, round) -> racer.pipeline("SELECT 0", "MOVE x 1", "SELECT 1", "MOVE x 0"),
                (racer, round) -> racer.call("SWAPDB", "0", "1"),
                (racer, round) -> {
                    RespClient.Frame places = racer.transact("SELECT 0", "EXISTS x y", "SELECT 1", "EXISTS x y");
                    assertThat(List.of(places.item(1).text(), places.item(3).text()))
                            .containsExactlyInAnyOrder("0", "1");
                });
    }

    @Test
    void oneClientWinsEachConditionalSet() throws Exception {
        Step claim = (racer, round) -> {
            racer.call("INCRBY", "wins", racer.ask("MSETNX", "k" + round, "v").text());
            racer.call("INCRBY", "wins", racer.ask("SETNX", "k" + round, "v").text());
        };
        race(claim, claim, claim, claim);
        assertThat(client.ask("GET", "wins").text()).isEqualTo("" + ROUNDS);
    }

    private static long sum(RespClient.Frame numbers) {
        return numbers.texts().stream().mapToLong(Long::parseLong).sum();
    }

    private void race(Step... steps) throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            List<Future<?>> racers = new ArrayList<>();
            for (Step step : steps) {
                racers.add(threads.submit(() -> {
                    try (RespClient racer = server.connect()) {
                        for (int round = 0; round < ROUNDS; round++) {
                            step.run(racer, round);
                        }
                    }
                    return null;
                }));
            }
            for (Future<?> racer : racers) {
                racer.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }
}
