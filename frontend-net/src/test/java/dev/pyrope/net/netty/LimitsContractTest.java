package dev.pyrope.net.netty;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.net.Connection;
import dev.pyrope.net.Listeners;
import dev.pyrope.net.Output;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class LimitsContractTest extends EndpointFixture {
    private static final int MB = 1 << 20;

    /** What can be on its way when reading pauses: a few reads. */
    private static final int IN_FLIGHT = 4 * Driver.READ_SIZE;

    private static final String KILOBYTE_ECHO = "e " + "k".repeat(1021) + "\n";

    @Test
    void clientsPastTheLimitAreRefusedUntilOneLeaves() throws Exception {
        limits.maxConnections = 1;
        Client first = connect();
        assertThat(first.call("e in")).isEqualTo("in");

        Client second = connect();
        assertThat(second.call("e me too")).isEqualTo("full");
        assertThat(second.read()).isNull();
        assertThat(endpoint.traffic().refused()).isOne();

        assertThat(first.call("q")).isEqualTo("bye");
        assertThat(first.read()).isNull();
        assertThat(connect().call("e in")).isEqualTo("in");
    }

    @Test
    void clientsThatQuitWithoutHangingUpComeToCountAgainstTheLimit() throws Exception {
        limits.maxConnections = 1;
        List<Client> lingering = new ArrayList<>();
        // A farewell times out, so how many it takes depends on the machine's speed.
        do {
            assertThat(lingering).hasSizeLessThan(20 * Quotas.FREE_FAREWELLS);
            Client client = connect();
            lingering.add(client);
            client.send("q\n");
            while (readOrNull(client) != null) {
                Thread.onSpinWait();
            }
        } while (endpoint.traffic().refused() == 0);
        assertThat(lingering).hasSizeGreaterThan(Quotas.FREE_FAREWELLS);

        for (Client client : lingering) {
            client.close();
        }
        Client next;
        do {
            next = connect();
            next.send("e in\n");
        } while (!"in".equals(readOrNull(next)));
    }

    @Test
    void aPlainClientIsToldOfTheLimitEvenIfItCannotBeWaitedFor() throws Exception {
        limits.maxConnections = 0;
        endpoint.onEachLoop(loop -> {
            for (int farewell = 0; farewell < Quotas.FREE_FAREWELLS; farewell++) {
                loop.quotas.beginFarewell();
            }
        });

        Client client = connect();

        assertThat(client.read()).isEqualTo("full");
        assertThat(client.read()).isNull();
    }

    @Test
    void anUnfinishedRequestPastTheLimitIsAborted() throws Exception {
        limits.maxInput = MB;
        Client client = connect();
        client.send("b 500000000\n" + "x".repeat(2 * MB));

        assertThat(client.read()).isEqualTo("aborted: the request is longer than 1048576 bytes");
        assertThat(client.read()).isNull();
    }

    @Test
    void repliesAreMadeOnlyAsFastAsTheClientReads() throws Exception {
        Client client = connect();
        client.send("f 1000000\n".repeat(10_000));
        Connection connection = protocol.accepted.take();
        await(() -> protocol.requests.get() > 0);
        letTheLoopRun();

        // The kernel's own buffers take some.
        assertThat(protocol.requests).hasValueLessThan(50);
        assertThat(connection.pendingOutput()).isBetween(1L, 2L * MB);
        for (int i = 0; i < 60; i++) {
            assertThat(client.read()).hasSize(1_000_000);
        }
    }

    @Test
    void aPipelineWrittenBeforeAnyReplyIsReadCompletes() throws Exception {
        Client client = connect();
        client.send(KILOBYTE_ECHO.repeat(48 << 10));

        for (int i = 0; i < 48 << 10; i++) {
            assertThat(client.read()).hasSize(1021);
        }
    }

    @Test
    void readingPausesAtOneConnectionsBoundAndGoesOnAsItDrains() throws Exception {
        limits.maxReadAhead = MB;
        Client client = connect();
        Future<?> sender = sendInBackground(client, "s\n" + KILOBYTE_ECHO.repeat(32 << 10));
        Connection connection = protocol.suspended.take();
        await(() -> connection.pendingInput() >= MB);
        letTheLoopRun();
        assertThat(connection.pendingInput()).isLessThan(MB + IN_FLIGHT);

        connection.resume();
        for (int i = 0; i < 32 << 10; i++) {
            assertThat(client.read()).hasSize(1021);
        }
        sender.get();
    }

    @Test
    void littleIsReadFromAClientThatWaitsOnlyForTheServer() throws Exception {
        Client client = connect();
        Future<?> sender = sendInBackground(client, "p\n" + KILOBYTE_ECHO.repeat(32 << 10));
        Connection connection = protocol.suspended.take();
        await(() -> connection.pendingInput() >= Driver.READ_SIZE);
        letTheLoopRun();
        assertThat(connection.pendingInput()).isLessThan(MB);

        connection.resume();
        sender.get();
        for (int i = 0; i < 32 << 10; i++) {
            assertThat(client.read()).hasSize(1021);
        }
    }

    @Test
    void readingPausesAtTheSharedBoundUntilOthersLetGo() throws Exception {
        limits.maxTotalReadAhead = 24 * MB;
        connect().send("s\n" + "x".repeat(23 * MB));
        Connection hoarder = protocol.suspended.take();
        await(() -> hoarder.pendingInput() == 23 * MB);
        Future<?> sender = sendInBackground(connect(), "s\n" + "x".repeat(16 * MB));
        Connection late = protocol.suspended.take();
        await(() -> late.pendingInput() >= MB);
        letTheLoopRun();
        assertThat(late.pendingInput()).isLessThan(MB + IN_FLIGHT);

        hoarder.close();
        await(() -> hoarder.pendingInput() == 0);
        passSeconds(1);
        sender.get();
        await(() -> late.pendingInput() == 16 * MB);
    }

    @Test
    void aLongBacklogIsRunInTurnsWithOtherWork() throws Exception {
        int count = 2_000_000;
        connect().send("s\n" + "n\n".repeat(count));
        Connection busy = protocol.suspended.take();
        await(() -> busy.pendingInput() == 2L * count);
        Client other = connect();
        other.send("s\n");
        Connection waiting = protocol.suspended.take();

        busy.resume(first -> waiting.resume(output -> LineProtocol.reply(output, protocol.requests.toString())));

        assertThat(Long.parseLong(other.read())).isLessThan(count / 10);
        await(() -> protocol.requests.get() == count + 2);
    }

    @Test
    void neitherEndlessInputNorEndlessTasksStarveOthers() throws Exception {
        AtomicBoolean done = new AtomicBoolean();
        Client flooder = connect();
        Connection flooded = protocol.accepted.take();
        Future<?> flood = inBackground(() -> {
            String requests = "n\n".repeat(50_000);
            while (!done.get()) {
                flooder.send(requests);
            }
            return null;
        });
        flooded.execute(new Consumer<Output>() {
            @Override
            public void accept(Output output) {
                flooded.execute(this);
            }
        });

        Client other = connect();
        for (int i = 0; i < 3; i++) {
            other.send("s\ne served\n");
            protocol.suspended.take().resume();
            assertThat(other.read()).isEqualTo("served");
        }
        done.set(true);
        flood.get();
    }

    @Test
    void aBusyLoopTakesANewClientFromAnotherLoopWithinAFewReads() throws Exception {
        endpoint = open(new Listeners(List.of(ANY_PORT), null, 0, 16), 2);
        // The first client gets the loop that does not listen. From then on, every second one crosses to it.
        Client flooder = connect();
        Connection flooded = protocol.accepted.take();
        Future<?> flood = inBackground(() -> {
            String requests = ("w" + " ".repeat(1022) + "\n").repeat(1024);
            while (true) {
                flooder.send(requests);
            }
        });
        await(() -> protocol.requests.get() > 0);

        long[] waits = new long[5];
        for (int i = 0; i < waits.length; i++) {
            assertThat(connect().call("e beside the listener")).isNotNull();
            long before = endpoint.traffic().bytesReceived();
            assertThat(connect().call("e across")).isEqualTo("across");
            waits[i] = (endpoint.traffic().bytesReceived() - before) / Driver.READ_SIZE;
        }
        flooded.close();
        flood.cancel(true);

        Arrays.sort(waits);
        assertThat(waits[waits.length / 2]).isLessThan(25);
    }

    @Test
    void onlySilentConnectionsTimeOut() throws Exception {
        limits.idleSeconds = 100;
        Client silent = connect();
        Client talking = connect();
        Client waiting = connect();
        waiting.send("s\ne woken\n");
        Connection suspended = protocol.suspended.take();

        passSeconds(30);
        assertThat(silent.call("e last words")).isEqualTo("last words");
        for (int i = 0; i < 4; i++) {
            assertThat(talking.call("e hi")).isEqualTo("hi");
            passSeconds(30);
        }

        assertThat(silent.read()).isNull();
        assertThat(talking.call("e hi")).isEqualTo("hi");
        suspended.resume();
        assertThat(waiting.read()).isEqualTo("woken");
    }

    @Test
    void exemptConnectionsTimeOutOnlyOnceTheExemptionEnds() throws Exception {
        limits.idleSeconds = 10;
        Client client = connect();
        Connection connection = protocol.accepted.take();
        connection.keepWhileIdle(true);

        passSeconds(20);
        assertThat(client.call("e hi")).isEqualTo("hi");
        connection.keepWhileIdle(false);
        passSeconds(20);
        assertThat(client.read()).isNull();
    }

    /** A client that is closed with its input unread sees a reset. */
    private static String readOrNull(Client client) {
        try {
            return client.read();
        } catch (IOException reset) {
            return null;
        }
    }
}
