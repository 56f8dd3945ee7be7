package dev.pyrope.resp.blocking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** A server with several event loops, and clients that wait on it. */
@Timeout(120)
abstract class WaitingFixture extends ServerFixture {
    private final List<RespClient> opened = new ArrayList<>();

    @Override
    public int loops() {
        return 3;
    }

    RespClient connect() throws IOException {
        RespClient next = server.connect();
        opened.add(next);
        return next;
    }

    /** A new client, which is blocked in the first of these inline commands by the time that this returns. */
    RespClient blockedIn(String commands) throws IOException {
        int before = blocked();
        RespClient waiter = connect();
        waiter.write(commands + "\r\n");
        awaitBlocked(before + 1);
        return waiter;
    }

    int blocked() throws IOException {
        String field = "blocked_clients:";
        return client.ask("INFO", "clients")
                .text()
                .lines()
                .filter(line -> line.startsWith(field))
                .mapToInt(line -> Integer.parseInt(line.substring(field.length())))
                .sum();
    }

    void awaitBlocked(int count) throws IOException {
        while (blocked() != count) {
            Thread.onSpinWait();
        }
    }

    static void assertReply(RespClient waiter, String reply) throws IOException {
        assertThat(waiter.read().toString().replace("$", "").replace("\"", "")).isEqualTo(reply);
    }

    @AfterEach
    final void closeClients() throws IOException {
        for (RespClient each : opened) {
            each.close();
        }
    }
}
