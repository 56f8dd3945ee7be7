package dev.pyrope.memcached;

import static dev.pyrope.memcached.Binary.ADD;
import static dev.pyrope.memcached.Binary.APPEND;
import static dev.pyrope.memcached.Binary.DECREMENT;
import static dev.pyrope.memcached.Binary.DELETE;
import static dev.pyrope.memcached.Binary.FLUSH;
import static dev.pyrope.memcached.Binary.GAT;
import static dev.pyrope.memcached.Binary.GET;
import static dev.pyrope.memcached.Binary.GETK;
import static dev.pyrope.memcached.Binary.GETKQ;
import static dev.pyrope.memcached.Binary.INCREMENT;
import static dev.pyrope.memcached.Binary.NOOP;
import static dev.pyrope.memcached.Binary.PREPEND;
import static dev.pyrope.memcached.Binary.QUIT;
import static dev.pyrope.memcached.Binary.QUITQ;
import static dev.pyrope.memcached.Binary.REPLACE;
import static dev.pyrope.memcached.Binary.SET;
import static dev.pyrope.memcached.Binary.SETQ;
import static dev.pyrope.memcached.Binary.STAT;
import static dev.pyrope.memcached.Binary.TOUCH;
import static dev.pyrope.memcached.Binary.ints;
import static dev.pyrope.memcached.Binary.longs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.memcached.Binary.Response;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BinaryProtocolTest extends ServerFixture {
    @Test
    void anItemIsTheSameInEveryProtocol() throws IOException {
        long token = client.call(Binary.store(SET, "k", "data").withExtras(ints(-1, 100)))
                .cas();

        assertThat(client.call(Binary.of(GET, "k"))).isEqualTo(new Response(GET, 0, ints(-1), "", "data", token));
        assertThat(client.call(Binary.of(GETK, "k"))).isEqualTo(new Response(GETK, 0, ints(-1), "k", "data", token));
        assertThat(server.connect().ask("gets k", "mg k t"))
                .containsExactly("VALUE k 4294967295 4 " + token, "data", "END", "HD t100");
    }

    @Test
    void aKeyMayHoldAnyBytes() throws IOException {
        client.call(Binary.store(SET, "a b\r\n", "v"));
        assertThat(server.connect().ask("mg YSBiDQo= b k v")).containsExactly("VA 1 kYSBiDQo= b", "v");
    }

    @Test
    void conditionsThatFailHaveTheirStatuses() throws IOException {
        assertThat(client.call(Binary.of(GET, "k"))).isEqualTo(new Response(GET, 1, "", "", "Not found", 0));
        assertThat(client.call(Binary.of(GETK, "k"))).isEqualTo(new Response(GETK, 1, "", "k", "", 0));
        assertThat(status(Binary.store(REPLACE, "k", "v"))).isEqualTo(1);
        assertThat(status(Binary.store(SET, "k", "v").withCas(9))).isEqualTo(1);
        assertThat(status(Binary.of(APPEND, "k").withData("v"))).isEqualTo(5);
        assertThat(status(Binary.of(DELETE, "k"))).isEqualTo(1);
        assertThat(status(Binary.store(ADD, "k", "v"))).isZero();
        assertThat(status(Binary.store(ADD, "k", "v"))).isEqualTo(2);
        assertThat(status(Binary.count(INCREMENT, "k", 1, 0, 0))).isEqualTo(6);
    }

    @Test
    void everyWriteCanBeMadeToDependOnTheToken() throws IOException {
        long token = client.call(Binary.store(SET, "k", "1")).cas();
        Binary[] writes = {
            Binary.store(SET, "k", "2"),
            Binary.of(APPEND, "k").withData("3"),
            Binary.of(PREPEND, "k").withData("1"),
            Binary.count(INCREMENT, "k", 1, 0, 0)
        };
        for (Binary write : writes) {
            assertThat(status(write.withCas(token + 1))).isEqualTo(2);
            token = client.call(write.withCas(token)).cas();
        }
        assertThat(client.call(Binary.of(GET, "k")).data()).isEqualTo("124");
        assertThat(status(Binary.of(DELETE, "k").withCas(token + 1))).isEqualTo(2);
        assertThat(status(Binary.of(DELETE, "k").withCas(token))).isZero();
        assertThat(status(Binary.of(GET, "k"))).isEqualTo(1);
    }

    @Test
    void aCounterIsCreatedUnlessItsTimeForbidsThat() throws IOException {
        assertThat(status(Binary.count(INCREMENT, "n", 1, 40, -1))).isEqualTo(1);
        assertThat(client.call(Binary.count(INCREMENT, "n", 1, 40, 0)).data()).isEqualTo(longs(40));
        assertThat(client.call(Binary.count(INCREMENT, "n", -41, 0, 0)).data()).isEqualTo(longs(-1));
        assertThat(client.call(Binary.count(INCREMENT, "n", 3, 0, 0)).data()).isEqualTo(longs(2));
        assertThat(client.call(Binary.count(DECREMENT, "n", 3, 0, 0)).data()).isEqualTo(longs(0));
    }

    @Test
    void touchesAndFlushesTakeEffectAtTheirTimes() throws IOException {
        long token = client.call(Binary.store(SET, "a", "v")).cas();
        client.call(Binary.store(SET, "b", "w"));
        assertThat(client.call(Binary.of(TOUCH, "a").withExtras(ints(5))))
                .isEqualTo(new Response(TOUCH, 0, ints(0), "", "", token));
        assertThat(status(Binary.of(FLUSH).withExtras(ints(10)))).isZero();

        server.clock.addAndGet(5000);
        assertThat(status(Binary.of(GET, "a"))).isEqualTo(1);
        assertThat(client.call(Binary.of(GAT, "b").withExtras(ints(100))).data())
                .isEqualTo("w");
        server.clock.addAndGet(5000);
        assertThat(status(Binary.of(GET, "b"))).isEqualTo(1);
    }

    @Test
    void aQuietPipelineIsAnsweredOnlyByItsHits() throws IOException {
        StringBuilder pipeline = new StringBuilder();
        for (int key = 0; key < 1000; key += 2) {
            pipeline.append(Binary.store(SETQ, "k" + key, "v" + key));
        }
        for (int key = 0; key < 1000; key++) {
            pipeline.append(Binary.of(GETKQ, "k" + key));
        }
        client.write(pipeline.append(Binary.of(QUIT)).toString());

        for (int key = 0; key < 1000; key += 2) {
            assertThat(Binary.read(client)).extracting("key", "data").containsExactly("k" + key, "v" + key);
        }
        assertThat(Binary.read(client).opcode()).isEqualTo(QUIT);
        assertThat(client.readToEnd()).isEmpty();
    }

    @Test
    void whatIsRefusedIsSkipped() throws IOException {
        String large = "v".repeat(3 << 20);
        client.call(Binary.store(SET, "k", "old"));

        assertThat(status(Binary.store(SET, "k", large))).isEqualTo(3);
        assertThat(status(Binary.store(0x77, "k", large))).isEqualTo(0x81);
        assertThat(status(Binary.of(GET, "k"))).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({
        "0x00, 0, 0, 0, 0x04",
        "0x00, 4, 1, 5, 0x04",
        "0x00, 0, 1, 2, 0x04",
        "0x00, 0, 251, 251, 0x04",
        "0x01, 0, 1, 2, 0x04",
        "0x05, 8, 1, 9, 0x04",
        "0x08, 2, 0, 2, 0x04",
        "0x0a, 0, 1, 1, 0x04",
        "0x01, 8, 1, 8, 0x81"
    })
    void aMalformedPacketEndsTheConnection(int opcode, int extras, int key, int body, int status) throws IOException {
        client.write(Binary.header(opcode, extras, key, body, 0) + "x".repeat(extras + key) + Binary.of(NOOP));
        assertThat(Binary.read(client).status()).isEqualTo(status);
        assertThat(client.readToEnd()).isEmpty();
    }

    @Test
    void aQuietQuitAndAWrongMagicByteGetNoAnswer() throws IOException {
        client.write(Binary.of(QUITQ).toString());
        assertThat(client.readToEnd()).isEmpty();

        Wire other = server.connect();
        other.call(Binary.of(NOOP));
        other.write("get a key as text, which is no packet\r\n");
        assertThat(other.readToEnd()).isEmpty();
    }

    @Test
    void statsComeAsAPacketEach() throws IOException {
        client.call(Binary.store(SET, "k", "v"));
        Map<String, String> figures = new HashMap<>();
        for (Response next = client.call(Binary.of(STAT)); !next.key().isEmpty(); next = Binary.read(client)) {
            figures.put(next.key(), next.data());
        }
        assertThat(figures).containsEntry("curr_items", "1").containsEntry("version", "1.6.18");
        assertThat(client.call(Binary.of(STAT, "reset"))).isEqualTo(new Response(STAT, 0, "", "", "", 0));
        assertThat(status(Binary.of(STAT, "nonsense"))).isEqualTo(1);
    }

    private int status(Binary request) throws IOException {
        return client.call(request).status();
    }
}
