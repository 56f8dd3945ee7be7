package dev.pyrope.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** How {@code pyrope memcached} starts, fails to start, and stops. */
class MemcachedProcessIT extends ServerFixture {
    @ParameterizedTest
    @MethodSource("dev.pyrope.server.ProcessIT#jdks")
    void flagsReachTheProtocolAndSigtermStopsItCleanly(String jdk) throws Exception {
        environment.put("JAVA_HOME", jdk);
        Program server = start(
                "memcached",
                "-m32",
                "-I",
                "2m",
                "--threads=1",
                "-c1",
                "-FXk",
                "-o",
                "modern",
                "-Pmc.pid",
                AS_THIS_USER);
        TextClient client = new TextClient(connect());

        assertThat(client.set("a", "v".repeat(2_000_000))).isEqualTo("STORED");
        assertThat(client.set("b", "v".repeat(3_000_000))).isEqualTo("SERVER_ERROR object too large for cache");
        assertThat(client.call("flush_all")).startsWith("CLIENT_ERROR");
        assertThat(client.call("shutdown")).startsWith("ERROR");
        assertThat(new TextClient(connect()).read()).isEqualTo("ERROR Too many open connections");
        assertThat(client.stats("stats settings"))
                .containsEntry("maxbytes", "33554432")
                .containsEntry("tcpport", "" + port)
                .containsEntry("num_threads", "1")
                .containsEntry("dump_enabled", "no");
        assertThat(client.stats("stats slabs")).containsEntry("active_slabs", "1");
        assertThat(directory.resolve("mc.pid")).hasContent("" + server.process.pid());

        server.process.destroy();

        assertThat(server.finish(0).lines())
                .satisfiesExactly(
                        line -> assertThat(line).contains("notice: Pyrope ", "engine cuckoo, memory 32mb"),
                        line -> assertThat(line).endsWith("have no effect here: -k, -o modern"),
                        line -> assertThat(line).contains("Ready to accept connections on 127.0.0.1:" + port),
                        line -> assertThat(line).endsWith("notice: Stopping"));
        assertThat(directory).isDirectoryNotContaining(file -> !file.toString().endsWith(".txt"));
    }

    @Test
    void aDaemonIsServingOnceTheCommandHasReturned() throws Exception {
        port = freePort();
        Path pidFile = directory.resolve("mc.pid");

        assertThat(pyrope("memcached", "-d", "-p", "" + port, "-P", "mc.pid").finish(0))
                .contains("Ready to accept");
        ProcessHandle daemon = ProcessHandle.of(
                        Long.parseLong(Files.readString(pidFile).strip()))
                .orElseThrow();
        closeLater(daemon::destroyForcibly);
        assertThat(new TextClient(connect()).stats("stats")).containsEntry("pid", "" + daemon.pid());

        daemon.destroy();
        while (Files.exists(pidFile)) {
            Thread.sleep(20);
        }
    }

    @Test
    void aTakenPortIsOneLineEvenFromADaemon() throws Exception {
        int taken = closeLater(new ServerSocket(0, 1, LOOPBACK)).getLocalPort();

        assertThat(pyrope("memcached", "-dp" + taken).finish(1))
                .matches("pyrope: can't listen on 127.0.0.1:" + taken + ": [^\n]+\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --potr 1                         | the nearest is --port
            -Z -o ssl_chain_cert=missing.pem | can't read missing.pem
            -f 9                             | from 1.01 to 4
            """)
    void aMistakeIsOneLine(String arguments, String message) throws Exception {
        assertThat(pyrope(("memcached " + arguments).split(" ")).finish(1))
                .hasLineCount(1)
                .startsWith("pyrope: ")
                .contains(message);
    }

    @Test
    void helpAndVersionStartNothing() throws Exception {
        assertThat(pyrope("memcached", "-h").finish(0)).contains("-m, --memory-limit MB", "-o ssl_key=PATH");
        assertThat(pyrope("memcached", "-V").finish(0)).matches("Pyrope \\d+\\.\\d+\\.\\d+\\S*\n");
    }
}
