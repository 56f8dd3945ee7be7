package dev.pyrope.resp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Interceptor;
import dev.pyrope.resp.wire.ErrorReply;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What access control needs from the dispatcher. */
class AdmissionHooksTest extends ScriptFixture {
    private static final Map<String, String> NO_LOG = Map.of("appendonly", "no");

    @Test
    void aGreeterCanTurnAClientAway() throws IOException {
        start(
                NO_LOG,
                instance -> instance.hooks().onConnect(guest -> {
                    throw new ErrorReply("DENIED not today");
                }));

        assertThat(client.readToEnd()).isEqualTo("-DENIED not today\r\n");
    }

    @Test
    void aRestrictedClientMayAnnounceOnlySmallRequests() throws IOException {
        start(NO_LOG, instance -> instance.hooks().onConnect(guest -> guest.restrictInput(true)));

        assertThat(client.call("SET", "k", "x".repeat(16384))).isEqualTo("+OK");
        client.write("*11\r\n");
        other.write("*1\r\n$16385\r\n");
        assertThat(client.readToEnd()).isEqualTo("-ERR Protocol error: unauthenticated multibulk length\r\n");
        assertThat(other.readToEnd()).isEqualTo("-ERR Protocol error: unauthenticated bulk length\r\n");
    }

    @Test
    void anInterceptorIsAskedAboutQueuedNestedAndPipelinedCommands() throws IOException {
        start(
                NO_LOG,
                instance -> instance.hooks().interceptors().add(new Interceptor() {
                    @Override
                    public void admit(Call call, Command command) {
                        if (call.request().is(call.request().count() - 1, "secret")) {
                            throw new ErrorReply("NOPERM in " + call.origin());
                        }
                    }

                    @Override
                    public void readmit(Call call, Command command) {
                        if (command.name().equals("del")) {
                            throw new ErrorReply("NOPERM any more");
                        }
                    }
                }));
        client.write(RespClient.encode("RUN", "secret")
                + RespClient.encode("RUN", "get,secret")
                + RespClient.encode("RUN", "secret"));

        assertThat(client.read(3)).containsExactly("-NOPERM in null", "*[-NOPERM in SCRIPT]", "-NOPERM in null");
        assertThat(client.transact("INCR k", "DEL k", "INCR k")).hasToString("*[:1 -NOPERM any more :2]");
    }
}
