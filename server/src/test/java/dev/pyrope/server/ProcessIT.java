package dev.pyrope.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import redis.clients.jedis.Jedis;

class ProcessIT extends ServerFixture {
    static Stream<String> jdks() {
        return Stream.of(System.getProperty("java.home"), System.getProperty("smoke.jdk", ""))
                .filter(home -> !home.isEmpty());
    }

    @ParameterizedTest
    @MethodSource("jdks")
    void servesWithAQuietLogAndExitsCleanlyOnSigterm(String jdk) throws Exception {
        environment.put("JAVA_HOME", jdk);
        Program server = serve("--unixsocket", "pyrope.sock");
        Jedis jedis = jedis();
        String large = "v".repeat(5 << 20);
        jedis.mset("small", "1", "large", large);
        assertThat(jedis.incr("small")).isEqualTo(2);
        assertThat(jedis.get("large")).isEqualTo(large);
        assertThat(jedis.info("server")).contains("process_id:" + server.process.pid());
        assertThat(directory.resolve("pyrope.sock")).exists();

        server.process.destroy();

        assertThat(server.finish(0).lines().filter(line -> !line.contains("maxclients is lowered")))
                .satisfiesExactly(
                        line -> assertThat(line).contains("notice: Pyrope "),
                        line -> assertThat(line).contains("notice: Found 0 keys in ", "synced each second"),
                        line -> assertThat(line).contains("Ready to accept connections on 127.0.0.1:" + port),
                        line -> assertThat(line).endsWith("notice: Stopping"));
        assertThat(directory.resolve("pyrope.sock")).doesNotExist();
        assertThat(serve().output())
                .contains("Found 2 keys in " + directory.toRealPath().resolve("pyrope-data"));
        assertThat(jedis().mget("small", "large")).containsExactly("2", large);
    }

    @Test
    void withoutPersistenceShutdownEndsTheProcessAndLeavesNoFile() throws Exception {
        Program server = serve("--appendonly", "no", "--save", "", "--transport", "nio");

        jedis().set("k", "v");
        jedis().shutdown();

        assertThat(server.finish(0)).contains("transport nio", "Stopping");
        assertThat(directory).isDirectoryNotContaining(file -> !file.toString().endsWith(".txt"));
    }

    @Test
    void theFileFlagsAndConfigCommandsShareTheOptions() throws Exception {
        Path file = Files.writeString(directory.resolve("redis.conf"), "databases 2\r\ntimeout 500\r\nmemory 64m\r\n");
        serve("redis.conf", "--timeout", "600", "--page", "64k", "--index", "1m");
        Jedis jedis = jedis();

        assertThat(jedis.configGet("databases", "timeout", "memory"))
                .isEqualTo(Map.of("databases", "2", "timeout", "600", "memory", "67108864"));
        assertThat(jedis.info("server")).contains("config_file:" + file.toRealPath());
        assertThatThrownBy(() -> jedis.select(2)).hasMessageContaining("DB index is out of range");
        port = freePort();
        jedis.configSet("port", Integer.toString(port));
        jedis.configRewrite();
        assertThat(Files.readAllLines(file)).contains("port " + port);
        assertThatThrownBy(() -> jedis.configSet("databases", "1")).hasMessageContaining("immutable");
        assertThatThrownBy(() -> jedis.configSet("save", "60")).hasMessageContaining("Invalid save parameters");

        jedis.configSet("maxclients", "1");
        assertThat(connect().getInputStream()).hasContent("-ERR max number of clients reached\r\n");
    }

    @Test
    void theLogAndThePidGoToTheirFilesInDir() throws Exception {
        port = freePort();
        Program server = pyrope("server", "--port=" + port, "--dir=new", "--logfile=log", "--pidfile=pid");
        Path log = directory.resolve("new/log");
        while (!Files.exists(log) || !Files.readString(log).contains("Ready to accept connections")) {
            assertThat(server.process.isAlive()).as(server.output()).isTrue();
            Thread.sleep(20);
        }
        assertThat(directory.resolve("new/pid")).hasContent(Long.toString(server.process.pid()));

        server.process.destroy();

        assertThat(server.finish(0)).isEmpty();
        assertThat(log).content().contains("notice: Stopping");
        assertThat(directory.resolve("new/pid")).doesNotExist();
    }

    @Test
    void aTakenPortIsOneLine() throws Exception {
        int taken = closeLater(new ServerSocket(0, 1, LOOPBACK)).getLocalPort();

        assertThat(pyrope("server", "--port", "" + taken).finish(1))
                .matches("pyrope: can't listen on 127.0.0.1:" + taken + ": [^\n]+\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            serve                           | unknown command 'serve'
            server --prot 1                 | the nearest is --port
            server missing.conf             | can't read missing.conf
            server --memory 16m --page 64m  | page
            """)
    void aMistakeIsOneLine(String arguments, String message) throws Exception {
        assertThat(pyrope(arguments.split(" ")).finish(1))
                .hasLineCount(1)
                .startsWith("pyrope: ")
                .contains(message);
    }

    @Test
    void helpAndVersionStartNothing() throws Exception {
        assertThat(pyrope("server", "--help").finish(0))
                .contains(Options.all().stream()
                        .filter(Option::hasEffect)
                        .map(option -> "--" + option.name() + " ")
                        .toList());
        assertThat(pyrope("--version").finish(0)).matches("Pyrope \\d+\\.\\d+\\.\\d+\\S*\n");
    }
}
