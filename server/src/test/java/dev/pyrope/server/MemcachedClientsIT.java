package dev.pyrope.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.spotify.folsom.MemcacheClient;
import com.spotify.folsom.MemcacheClientBuilder;
import com.spotify.folsom.MemcacheStatus;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import net.rubyeye.xmemcached.XMemcachedClientBuilder;
import net.rubyeye.xmemcached.command.BinaryCommandFactory;
import net.rubyeye.xmemcached.command.TextCommandFactory;
import net.spy.memcached.CASResponse;
import net.spy.memcached.ConnectionFactoryBuilder;
import net.spy.memcached.ConnectionFactoryBuilder.Protocol;
import net.spy.memcached.MemcachedClient;
import net.spy.memcached.auth.AuthDescriptor;
import net.spy.memcached.auth.PlainCallbackHandler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Unchanged memcached clients, on each engine. */
@ParameterizedClass
@ValueSource(strings = {"cuckoo", "log"})
class MemcachedClientsIT extends ServerFixture {
    private static final int PATIENCE_MILLIS = 120_000;

    @Parameter
    String engine;

    @Test
    void javaClientsWorkInBothProtocols() throws Exception {
        start("memcached", "--engine", engine);

        for (boolean binary : new boolean[] {false, true}) {
            useSpymemcached(new ConnectionFactoryBuilder().setProtocol(binary ? Protocol.BINARY : Protocol.TEXT));
            useXmemcached(binary);
            useFolsom(folsom(), binary);
        }
    }

    @Test
    void javaClientsLogIn() throws Exception {
        Files.writeString(directory.resolve("passwords"), "ann:secret\nbob:other\n");
        start("memcached", "--engine", engine, "-S", "-Y", "passwords");

        useSpymemcached(new ConnectionFactoryBuilder()
                .setProtocol(Protocol.BINARY)
                .setAuthDescriptor(
                        new AuthDescriptor(new String[] {"PLAIN"}, new PlainCallbackHandler("bob", "other"))));
        useFolsom(folsom().withUsernamePassword("ann", "secret"), true);
        useFolsom(folsom().withUsernamePassword("ann", "secret"), false);

        TextClient stranger = new TextClient(connect());
        assertThat(stranger.set("login", "ann other")).startsWith("CLIENT_ERROR");
        assertThat(stranger.call("get a")).startsWith("CLIENT_ERROR");
    }

    @Test
    void memccapablePasses() throws Exception {
        Program.require("memccapable");
        start("memcached", "--engine", engine);

        assertThat(run(List.of("memccapable", "-h", "127.0.0.1", "-p", "" + port, "-t", "60"))
                        .finish(0))
                .contains("All tests passed");
    }

    private void useSpymemcached(ConnectionFactoryBuilder builder) throws Exception {
        MemcachedClient client = new MemcachedClient(
                builder.setOpTimeout(PATIENCE_MILLIS).build(), List.of(new InetSocketAddress(LOOPBACK, port)));
        closeLater(client::shutdown);
        assertThat(client.flush().get()).isTrue();

        assertThat(client.set("list", 100, List.of(1, 2)).get()).isTrue();
        assertThat(client.add("list", 0, "other").get()).isFalse();
        assertThat(client.incr("count", 2, 40)).isEqualTo(40);
        assertThat(client.incr("count", 2)).isEqualTo(42);
        assertThat(client.getBulk("list", "absent", "count")).isEqualTo(Map.of("list", List.of(1, 2), "count", "42"));
        long token = client.gets("list").getCas();
        assertThat(client.cas("list", token, "new")).isEqualTo(CASResponse.OK);
        assertThat(client.cas("list", token, "newer")).isEqualTo(CASResponse.EXISTS);
        assertThat(client.touch("list", 200).get()).isTrue();
        assertThat(client.delete("list").get()).isTrue();
        assertThat(client.getStats().values())
                .singleElement()
                .satisfies(stats -> assertThat(stats).containsEntry("curr_items", "1"));
    }

    private void useXmemcached(boolean binary) throws Exception {
        XMemcachedClientBuilder builder = new XMemcachedClientBuilder(List.of(new InetSocketAddress(LOOPBACK, port)));
        builder.setCommandFactory(binary ? new BinaryCommandFactory() : new TextCommandFactory());
        builder.setOpTimeout(PATIENCE_MILLIS);
        net.rubyeye.xmemcached.MemcachedClient client = builder.build();
        closeLater(client::shutdown);
        client.flushAll();

        client.setWithNoReply("word", 0, "b");
        assertThat(client.append("word", "c") && client.prepend("word", "a")).isTrue();
        assertThat(client.replace("absent", 0, "x")).isFalse();
        assertThat(client.decr("count", 5, 3)).isEqualTo(3);
        assertThat(client.decr("count", 5)).isZero();
        assertThat(client.<String>get(List.of("word", "absent"))).isEqualTo(Map.of("word", "abc"));
        assertThat(client.cas("word", 0, "d", client.gets("word").getCas())).isTrue();
        assertThat(client.delete("word")).isTrue();
    }

    private MemcacheClientBuilder<String> folsom() {
        return MemcacheClientBuilder.newStringClient()
                .withAddress(LOOPBACK.getHostAddress(), port)
                .withConnectionTimeoutMillis(PATIENCE_MILLIS);
    }

    private void useFolsom(MemcacheClientBuilder<String> builder, boolean binary) throws Exception {
        MemcacheClient<String> client = binary ? builder.connectBinary() : builder.connectAscii();
        closeLater(client::shutdown);
        client.awaitConnected(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
        String large = "v".repeat(900_000);

        assertThat(join(client.set("large", large, 100))).isEqualTo(MemcacheStatus.OK);
        assertThat(join(client.get(List.of("absent", "large")))).containsExactly(null, large);
        long token = join(client.casGet("large")).getCas();
        assertThat(join(client.set("large", "small", 100, token))).isEqualTo(MemcacheStatus.OK);
        assertThat(join(client.set("large", "late", 100, token))).isEqualTo(MemcacheStatus.KEY_EXISTS);
        assertThat(join(client.delete("large"))).isEqualTo(MemcacheStatus.OK);
    }

    private static <T> T join(CompletionStage<T> stage) {
        return stage.toCompletableFuture().join();
    }
}
