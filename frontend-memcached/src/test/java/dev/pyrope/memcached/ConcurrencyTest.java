package dev.pyrope.memcached;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Clients on different event loops, and their cas tokens. */
class ConcurrencyTest extends ServerFixture {
    private static final int CLIENTS = 4;
    private static final int ROUNDS = 300;

    private interface Round {
        List<String> play(Wire wire, int number) throws IOException;
    }

    @Test
    void everyWriteGivesAGreaterTokenAndNothingElseChangesIt() throws IOException {
        Wire[] wires = {client, server.connect()};
        String[] writes = {
            "set k 0 0 1\r\n1", "append k 0 0 1\r\n2", "prepend k 0 0 1\r\n3", "incr k 1", "decr k 1",
            "replace k 0 0 1\r\n4", "md k I", "ma k", "delete k\r\nadd k 0 0 1\r\n5", "flush_all\r\nmg k N0"
        };
        long last = 0;
        for (int write = 0; write < writes.length; write++) {
            server.clock.addAndGet(writes[write].matches("(?s)delete.*|flush.*") ? 1 : 0);
            wires[write % 2].ask(writes[write]);
            long token = client.token("k");
            assertThat(token).as(writes[write]).isGreaterThan(last);
            client.ask("get k", "gat 100 k", "touch k 0", "mg k v T50 R100", "add k 0 0 1", "x");
            last = client.token("k");
            assertThat(last).isEqualTo(token);
        }
    }

    @Test
    void noTwoWritesShareAToken() throws Exception {
        assertThat(race((wire, round) -> wire.ask("ms k 1 c", "v")))
                .hasSize(CLIENTS * ROUNDS)
                .doesNotHaveDuplicates();
    }

    @Test
    void noIncrementOrAppendIsLost() throws Exception {
        client.ask("ms n 1", "0", "ms list 0", "");
        assertThat(race((wire, round) -> wire.ask("incr n 1", "append list 0 0 1 noreply", "x")))
                .doesNotHaveDuplicates();
        int total = CLIENTS * ROUNDS;
        assertThat(client.ask("mg n v", "mg list s")).containsExactly("VA 4", "" + total, "HD s" + total);
    }

    @Test
    void aSwapSucceedsOnceForEachToken() throws Exception {
        client.ask("ms n 1", "0");
        List<String> answers = race((wire, round) -> {
            List<String> seen = wire.ask("mg n v c");
            String next = Integer.toString(Integer.parseInt(seen.get(1)) + 1);
            return wire.ask("cas n 0 0 " + next.length() + " " + seen.get(0).replaceAll(".* c", ""), next);
        });
        assertThat(client.ask("mg n v"))
                .endsWith("" + answers.stream().filter("STORED"::equals).count());
    }

    @Test
    void exactlyOneClientWinsEachAbsentOrStaleKey() throws Exception {
        List<String> wins = IntStream.range(0, ROUNDS)
                .mapToObj(round -> "HD k" + round + " W")
                .toList();
        assertThat(race((wire, round) -> wire.ask("mg " + round + " k N0")))
                .filteredOn(line -> !line.endsWith(" Z"))
                .containsExactlyInAnyOrderElementsOf(wins);

        for (int round = 0; round < ROUNDS; round++) {
            client.ask("md " + round + " I");
        }
        assertThat(race((wire, round) -> wire.ask("mg " + round + " k")))
                .filteredOn(line -> line.endsWith(" X W"))
                .hasSize(ROUNDS)
                .doesNotHaveDuplicates();
    }

    @Test
    void flushesByOthersLeaveEveryConnectionInStep() throws Exception {
        List<String> answers = race(
                (wire, round) -> wire.ask(round % 10 == 0 ? "flush_all noreply" : "md k q\r\nmg x q", "ms k 1", "v"));
        assertThat(answers)
                .filteredOn(line -> !line.equals("NF"))
                .hasSize(CLIENTS * ROUNDS)
                .containsOnly("HD");
    }

    /** All that the clients were told. */
    private List<String> race(Round round) throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            List<Future<List<String>>> players = new ArrayList<>();
            while (players.size() < CLIENTS) {
                Wire wire = server.connect();
                players.add(threads.submit(() -> play(wire, round)));
            }
            List<String> answers = new ArrayList<>();
            for (Future<List<String>> player : players) {
                answers.addAll(player.get());
            }
            return answers;
        } finally {
            threads.shutdownNow();
        }
    }

    private static List<String> play(Wire wire, Round round) throws IOException {
        List<String> answers = new ArrayList<>();
        for (int number = 0; number < ROUNDS; number++) {
            answers.addAll(round.play(wire, number));
        }
        return answers;
    }
}
