package dev.pyrope.memcached;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Session;
import dev.pyrope.Store;
import dev.pyrope.WouldBlockException;
import java.io.IOException;
import java.lang.reflect.Proxy;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Requests that only a worker can carry out. */
@Timeout(120)
class HandOverTest {
    @ParameterizedTest
    @ValueSource(strings = {"5", "+5", "4294967301", "-4294967291"})
    void aWorkerGetsTheDataHoweverItsLengthIsWritten(String length) throws IOException {
        try (TestServer server = new TestServer(
                Store.builder().memory(16 << 20), SlowWrites::new, Settings.DEFAULTS, 1, TestServer.START_MILLIS)) {
            // Data of one line would join the run anyway, as an unknown command.
            assertThat(server.connect().ask("set a 0 0 " + length, "12\n45", "ms b " + length, "67\n90", "get a b"))
                    .containsExactly("STORED", "HD", "VALUE a 0 5", "12", "45", "VALUE b 0 5", "67", "90", "END");
        }
    }

    private static final class SlowWrites implements Backend {
        private final Backend real;

        SlowWrites(Store store) {
            real = new StoreBackend(store);
        }

        @Override
        public Session openSession() {
            Session session = real.openSession();
            boolean mayWait = Thread.currentThread().getName().startsWith("pyrope-worker");
            return (Session) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {Session.class}, (proxy, method, arguments) -> {
                        if (!mayWait && method.getName().equals("upsert")) {
                            throw new WouldBlockException("The store has to make room first");
                        }
                        return method.invoke(session, arguments);
                    });
        }

        @Override
        public Figures figures() {
            return real.figures();
        }
    }
}
