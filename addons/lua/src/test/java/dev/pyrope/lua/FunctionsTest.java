package dev.pyrope.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.Store;
import dev.pyrope.resp.RealRedis;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FunctionsTest {
    private static final long MEMORY = 16 << 20;

    @Test
    void librariesSurviveACrashAndARestart(@TempDir Path directory, @TempDir Path crashed) throws IOException {
        String listing;
        try (TestServer server = serve(Store.builder().directory(directory));
                RespClient client = server.connect()) {
            for (String name : List.of("a", "b", "c")) {
                client.call("FUNCTION", "LOAD", library(name, "old"));
            }
            client.call("FUNCTION", "LOAD", "REPLACE", library("b", "new"));
            client.call("FUNCTION", "DELETE", "a");
            client.call("FLUSHALL");
            listing = client.call("FUNCTION", "LIST", "WITHCODE");
            server.store.sync();
            copy(directory, crashed);
        }
        for (Path state : List.of(crashed, directory)) {
            try (TestServer server = serve(Store.builder().directory(state));
                    RespClient client = server.connect()) {
                assertThat(client.call("FUNCTION", "LIST", "WITHCODE")).isEqualTo(listing);
                assertThat(client.pipeline("FCALL a 0", "FCALL_RO b 0", "FCALL c 0"))
                        .containsExactly("-ERR Function not found", "$\"new\"", "$\"old\"");
                assertThat(server.store.stats().keys()).isZero();
            }
        }
    }

    @Test
    void dumpsPassBetweenPyropeAndRedis(@TempDir Path directory) throws IOException {
        try (TestServer server = serve(Store.builder());
                RespClient ours = server.connect();
                RealRedis redis = new RealRedis(directory);
                RespClient theirs = redis.connect()) {
            ours.call("FUNCTION", "LOAD", library("a", "x".repeat(100)));
            theirs.call("FUNCTION", "LOAD", library("b", "y".repeat(100)));
            assertThat(theirs.call("FUNCTION", "RESTORE", dump(ours))).isEqualTo("+OK");
            assertThat(ours.call("FUNCTION", "RESTORE", dump(theirs))).isEqualTo("-ERR Library a already exists");
            assertThat(ours.call("FCALL", "b", "0")).isEqualTo("-ERR Function not found");
            assertThat(ours.call("FUNCTION", "RESTORE", dump(theirs), "REPLACE"))
                    .isEqualTo("+OK");
            for (String name : List.of("a", "b")) {
                assertThat(ours.call("FCALL", name, "0")).isEqualTo(theirs.call("FCALL", name, "0"));
            }
        }
    }

    @Test
    void aRestoreThatFindsNoRoomChangesNothing() throws IOException {
        try (TestServer server = serve(Store.builder());
                RespClient client = server.connect()) {
            client.call("FUNCTION", "LOAD", library("a", "small"));
            client.call("FUNCTION", "LOAD", library("b", "x".repeat(6 << 20)));
            String dump = dump(client);
            client.call("FUNCTION", "FLUSH");
            client.call("FUNCTION", "LOAD", library("a", "kept"));
            client.call("SETRANGE", "filler", Integer.toString(10 << 20), "x");

            assertThat(client.call("FUNCTION", "RESTORE", dump, "FLUSH")).startsWith("-OOM");
            assertThat(client.pipeline("FCALL a 0", "FCALL b 0"))
                    .containsExactly("$\"kept\"", "-ERR Function not found");
            assertThat(server.store.keyspace("pyrope.functions").size()).isOne();
        }
    }

    @Test
    void aLibraryThatNeverEndsItsLoadingIsRefused() throws IOException {
        try (TestServer server = serve(Store.builder());
                RespClient client = server.connect()) {
            client.call("FUNCTION", "LOAD", library("a", "kept"));
            assertThat(client.call("FUNCTION", "LOAD", "REPLACE", library("a", "new") + " while true do end"))
                    .isEqualTo("-ERR Error registering functions: ERR FUNCTION LOAD timeout");
            assertThat(client.call("FCALL", "a", "0")).isEqualTo("$\"kept\"");
        }
    }

    @Test
    void theStoredFormStaysAsItIs() {
        String stored =
                "\1" + "\0\0\0\1a" + "\0\0\0\2#!" + "\0\0\0\1" + "\0\0\0\1f" + "\1\0\0\0\tno-writes" + "\1\0\0\0\1d";
        byte[] record = stored.getBytes(ISO_8859_1);
        FunctionLibrary library =
                new FunctionLibrary("a", "#!", List.of(new Signature("f", "d", Set.of(ScriptFlag.NO_WRITES))));
        assertThat(LibraryRecord.write(library).toByteArray()).isEqualTo(record);
        assertThat(LibraryRecord.read(record)).isEqualTo(library);

        assertThatThrownBy(() -> LibraryRecord.read(Arrays.copyOf(record, record.length - 1)))
                .hasMessageContaining("damaged");
        record[0] = 2;
        assertThatThrownBy(() -> LibraryRecord.read(record)).hasMessageContaining("newer version");
    }

    private static TestServer serve(Store.Builder store) throws IOException {
        return new TestServer(store.memory(MEMORY), 1, Map.of(), List.of(new LuaAddon()));
    }

    /** A library with one function of the same name. */
    private static String library(String name, String result) {
        return "#!lua name=" + name + "\nredis.register_function{function_name='" + name
                + "', description='d', flags={'no-writes'}, callback=function() return '" + result + "' end}";
    }

    private static String dump(RespClient client) throws IOException {
        return client.ask("FUNCTION", "DUMP").text();
    }

    private static void copy(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.list(from)) {
            for (Path file : files.toList()) {
                Files.copy(file, to.resolve(file.getFileName()));
            }
        }
    }
}
