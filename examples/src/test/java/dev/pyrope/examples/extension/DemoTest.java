package dev.pyrope.examples.extension;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.StorageException;
import dev.pyrope.Store;
import dev.pyrope.extension.Extension;
import dev.pyrope.internal.check.Check;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.TestServer;
import dev.pyrope.resp.modules.LoadedModule;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The module as a user has it: in a jar, in a server, over restarts. */
class DemoTest {
    private static final String NOT_LOADED = "-ERR Error loading the extension. Please check the server logs.";
    private static final InstantSource CLOCK = InstantSource.fixed(Instant.parse("2030-01-01T00:00:00Z"));

    @TempDir
    Path directory;

    private String jar;

    /** The classes get another package, whose name is as long, so that only the jar can be their source. */
    @BeforeEach
    void buildJar() throws IOException {
        List<String> files = new ArrayList<>(List.of("META-INF/services/" + Extension.class.getName()));
        Stream.of(Demo.class, Counter.class, Limiter.class, Accounts.class, BloomFilter.class)
                .forEach(type -> files.add(type.getName().replace('.', '/') + ".class"));
        Path file = directory.resolve("demo.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(file))) {
            for (String name : files) {
                try (InputStream in = Demo.class.getClassLoader().getResourceAsStream(name)) {
                    out.putNextEntry(new JarEntry(relocate(name)));
                    out.write(
                            relocate(new String(in.readAllBytes(), ISO_8859_1)).getBytes(ISO_8859_1));
                }
            }
        }
        jar = file.toString();
    }

    @Test
    void eachKindOfCommandWorks() throws IOException {
        try (TestServer server = serve(directory.resolve("data"), "no", LoadedModule.of(List.of(jar)));
                RespClient client = server.connect()) {
            assertThat(client.pipeline("DEMO.LIMIT ip 2 500", "DEMO.LIMIT ip 2 500", "DEMO.LIMIT ip 2 500"))
                    .containsExactly(":0", ":0", ":500");
            assertThat(client.pipeline(
                            "DEMO.REMEMBER f ada", "DEMO.REMEMBER f ada", "DEMO.RECALLS f ada", "DEMO.RECALLS f bob"))
                    .containsExactly(":1", ":0", ":1", ":0");
            assertThat(client.pipeline(
                            "DEMO.EXCHANGE a 10",
                            "DEMO.TRANSFER a b 7",
                            "DEMO.TRANSFER a b 7",
                            "DEMO.TOTAL a b c",
                            "GET b"))
                    .containsExactly("$-1", "+OK", "-FUNDS the balance is only 3", ":10", "$\"7\"");
            assertThat(client.call("TYPE", "f")).isEqualTo("+demo:bloom");
            assertThat(client.call("DEMO.TRANSFER", "a", "f", "1")).startsWith("-WRONGTYPE");
            assertThat(client.call("MODULE", "LOAD", jar)).startsWith("-ERR MODULE command not allowed.");
        }
    }

    @Test
    void dataOutlivesRestartsAndIsRefusedWithoutItsModule() throws IOException {
        Path data = directory.resolve("data");
        Path crashed = Files.createDirectory(directory.resolve("crashed"));
        try (TestServer server = serve(data, "local");
                RespClient client = server.connect()) {
            assertThat(client.call("MODULE", "LOAD", jar, "32768")).isEqualTo("+OK");
            assertThat(client.pipeline("DEMO.REMEMBER f ada", "DEMO.REMEMBER f bob", "SET a 5", "DEMO.TRANSFER a b 2"))
                    .containsExactly(":1", ":1", "+OK", "+OK");
            server.store.sync();
            for (Path file : files(data)) {
                Files.copy(file, crashed.resolve(file.getFileName()));
            }
        }
        for (Path stored : List.of(data, crashed)) {
            Map<Path, String> before = contents(stored);
            assertThatThrownBy(() -> serve(stored, "no"))
                    .isInstanceOf(StorageException.class)
                    .hasMessageContaining("module \"demo\" is not loaded");
            assertThat(contents(stored)).isEqualTo(before);

            try (TestServer server = serve(stored, "no", LoadedModule.of(List.of(jar)));
                    RespClient client = server.connect()) {
                assertThat(client.pipeline(
                                "DEMO.RECALLS f ada", "DEMO.RECALLS f bob", "DEMO.RECALLS f eve", "MGET a b"))
                        .containsExactly(":1", ":1", ":0", "*[$\"3\" $\"2\"]");
            }
        }
    }

    @Test
    void aRepairNeedsTheModuleToo() throws IOException {
        Path data = directory.resolve("data");
        LoadedModule module = LoadedModule.of(List.of(jar));
        try (TestServer server = serve(data, "no", module);
                RespClient client = server.connect()) {
            client.call("DEMO.REMEMBER", "f", "ada");
        }
        for (Path file : files(data)) {
            if (file.getFileName().toString().startsWith("index")) {
                Files.delete(file);
            }
        }
        ByteArrayOutputStream report = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(report, true, ISO_8859_1);

        assertThat(Check.run(data, true, List.of(), out)).isOne();
        assertThat(Check.run(data, true, LoadedModule.typesOf(List.of(module)), out))
                .isZero();
        assertThat(report.toString(ISO_8859_1)).contains("module \"demo\" is not loaded", "holds 1 keys");
    }

    @Test
    void onlyASoundModuleLoadsAndOnlyOnce() throws IOException {
        String text =
                Files.writeString(directory.resolve("native.so"), "no jar").toString();
        Path empty = directory.resolve("empty.jar");
        new JarOutputStream(Files.newOutputStream(empty)).close();
        try (TestServer server = serve(directory.resolve("data"), "yes");
                RespClient client = server.connect()) {
            for (String path : List.of(text, empty.toString(), directory.toString(), jar + ".absent", "\0")) {
                assertThat(client.call("MODULE", "LOAD", path)).as(path).isEqualTo(NOT_LOADED);
            }
            assertThat(client.call("MODULE", "LOAD", jar, "many")).isEqualTo(NOT_LOADED);
            assertThat(client.call("MODULE", "LOADEX", jar, "CONFIG", "a", "b")).contains("no options");
            assertThat(client.call("MODULE", "LIST")).isEqualTo("*[]");

            assertThat(client.call("MODULE", "LOADEX", jar, "ARGS", "64")).isEqualTo("+OK");
            assertThat(client.call("MODULE", "LOAD", jar)).isEqualTo(NOT_LOADED);
            assertThat(client.call("MODULE", "LIST"))
                    .isEqualTo("*[*[$\"name\" $\"demo\" $\"ver\" :1 $\"path\" $\"" + jar + "\" $\"args\" *[$\"64\"]]]");
            assertThat(client.pipeline("MODULE UNLOAD demo", "MODULE UNLOAD other"))
                    .containsExactly(
                            "-ERR Error unloading module: a module stays until the server stops",
                            "-ERR Error unloading module: no such module with that name");
        }
    }

    private static TestServer serve(Path data, String moduleCommand, LoadedModule... modules) throws IOException {
        Store.Builder store = Store.builder().directory(data).memory(32 << 20).clock(CLOCK);
        LoadedModule.typesOf(List.of(modules)).forEach(store::objectType);
        return new TestServer(
                store, 1, Map.of("appendonly", "yes", "enable-module-command", moduleCommand), List.of(modules));
    }

    private static String relocate(String text) {
        return text.replaceAll("examples([./])extension", "examples$1relocated");
    }

    private static List<Path> files(Path parent) throws IOException {
        try (Stream<Path> files = Files.list(parent)) {
            return files.filter(file -> file.toString().endsWith(".pyrope")).toList();
        }
    }

    private static Map<Path, String> contents(Path parent) throws IOException {
        Map<Path, String> contents = new HashMap<>();
        for (Path file : files(parent)) {
            contents.put(file, Files.readString(file, ISO_8859_1));
        }
        return contents;
    }
}
