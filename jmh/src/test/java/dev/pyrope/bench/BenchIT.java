package dev.pyrope.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Tiny runs of {@code bin/bench}. They check that it works, and nothing about speed. */
@EnabledOnOs({OS.LINUX, OS.MAC})
@Timeout(value = 4, unit = TimeUnit.MINUTES)
class BenchIT {
    private static final String TINY = " --keys 2000 --seconds 0.02";

    @TempDir
    Path directory;

    private Process bench;
    private final Set<ProcessHandle> started = new HashSet<>();

    @AfterEach
    void endWhatIsLeft() {
        if (bench != null) {
            bench.descendants().forEach(started::add);
            bench.destroyForcibly();
        }
        started.forEach(ProcessHandle::destroyForcibly);
    }

    @Test
    void engineComparesEveryContenderOnEveryOperation() throws Exception {
        start(script("engine --rounds 1 --threads 1" + TINY));
        List<List<String>> rows = results();
        assertThat(rows)
                .hasSize(12)
                .allSatisfy(row -> assertThat(String.join(" ", row))
                        .matches("(read|upsert|batch), [A-Za-z. ]+ [\\d.]+ [\\d.]+x [\\d.]+x [\\d.]+"));
        assertThat(rows.get(2)).startsWith("read, ConcurrentHashMap").element(2).isEqualTo("1.00x");
        assertThat(rows.get(11)).startsWith("batch, Caffeine").element(3).isEqualTo("1.00x");
    }

    @Test
    void engineComparesThreads() throws Exception {
        start(script("engine --rounds 1 --operations upsert" + TINY));
        assertThat(results()).hasSize(4).allSatisfy(row -> {
            assertThat(row).hasSize(7);
            assertThat(row.get(6)).matches("[\\d.]+x");
        });
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void memcachedComparesSpeedRoomAndHits() throws Exception {
        Tools.require("memcached");
        start(script("memcached --rounds 1 --memory-mb 16" + TINY));
        assertThat(results())
                .hasSize(9)
                .allSatisfy(row -> assertThat(row.get(3)).matches("[\\d.]+x"));
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void serverComparesWithRedisAndEndsItsServers() throws Exception {
        Tools.require("redis-server");
        start(script("server --rounds 2 --pipelines 1,512" + TINY));
        List<List<String>> rows = results();
        assertThat(rows)
                .extracting(row -> row.get(0))
                .containsExactly(
                        "GET, pipeline 1 (M/s)",
                        "SET, pipeline 1 (M/s)",
                        "GET, pipeline 512 (M/s)",
                        "SET, pipeline 512 (M/s)",
                        "Resident bytes per key");
        assertThat(rows.subList(0, 4)).allSatisfy(row -> assertThat(row.get(3)).matches("[\\d.]+x"));
        assertThat(started).isNotEmpty().noneMatch(ProcessHandle::isAlive);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void serverRunsWithAnOperationLog() throws Exception {
        Tools.require("redis-server");
        start(script("server --rounds 1 --pipelines 16 --appendfsync always" + TINY));
        assertThat(results()).hasSize(3);
        assertThat(directory.resolve("out")).content().contains("appendfsync always");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void storageMeasuresEveryCaseAndLeavesNothing() throws Exception {
        Tools.require("redis-server");
        start(script(
                "storage --rounds 1 --data-mb 20 --value-bytes 8192 --memory-mb 16 --rewrites 1 --settle 0" + TINY));
        assertThat(results())
                .filteredOn(row -> row.get(1).matches("[\\d.]+"))
                .extracting(row -> row.get(0))
                .hasSize(13)
                .contains(
                        "Peak resident (MiB)",
                        "Second SAVE (s)",
                        "Restart to the first right reply (s)",
                        "Checkpoints back to back");
        assertThat(started).isNotEmpty().noneMatch(ProcessHandle::isAlive);
        assertThat(directory).isDirectoryNotContaining("glob:**/pyrope-bench*");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aSignalEndsTheServerToo() throws Exception {
        Tools.require("redis-server");
        start(script("server --rounds 1000" + TINY));
        while (!Files.readString(directory.resolve("err")).contains("round 1") || started.isEmpty()) {
            assertThat(bench.waitFor(20, TimeUnit.MILLISECONDS))
                    .as("ended early")
                    .isFalse();
            started.clear();
            bench.descendants().forEach(started::add);
        }
        bench.destroy();
        bench.waitFor();
        for (ProcessHandle server : started) {
            assertThat(server.onExit()).succeedsWithin(1, TimeUnit.MINUTES);
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void collectionsFillsAndChecksEveryKindOnBothServers() throws Exception {
        Tools.require("redis-server");
        start(script("collections --rounds 1 --elements 1000 --cases hashes,growth"));
        assertThat(results())
                .extracting(row -> row.get(0))
                .contains("Resident bytes for each", "List, add (ns)", "Sorted set, find (ns)", "Stream, bytes");
    }

    @Test
    void aMissingRedisServerGetsOneLine() throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        ProcessBuilder builder = new ProcessBuilder(java, "-jar", "target/pyrope-bench.jar", "server");
        builder.environment().put("PATH", directory.toString());
        start(builder);
        assertThat(bench.waitFor()).isEqualTo(1);
        assertThat(Files.readAllLines(directory.resolve("err")))
                .contains("bench: redis-server is not on the PATH; on Debian, install the package redis-server")
                .noneMatch(line -> line.contains("Exception"));
    }

    private ProcessBuilder script(String arguments) {
        List<String> command =
                new ArrayList<>(List.of(Path.of("../bin/bench").toAbsolutePath().toString()));
        command.addAll(List.of(arguments.split(" ")));
        ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
        // JMH allows one run at a time on a machine, by a lock file in the temporary directory.
        builder.environment().put("JDK_JAVA_OPTIONS", "\"-Djava.io.tmpdir=" + directory + "\"");
        return builder;
    }

    private void start(ProcessBuilder builder) throws IOException {
        bench = builder.redirectOutput(directory.resolve("out").toFile())
                .redirectError(directory.resolve("err").toFile())
                .start();
    }

    /** Waits for success, and returns the cells of the table below its headings. */
    private List<List<String>> results() throws IOException, InterruptedException {
        while (!bench.waitFor(20, TimeUnit.MILLISECONDS)) {
            bench.descendants().forEach(started::add);
        }
        assertThat(bench.exitValue())
                .as("%s", Files.readString(directory.resolve("err")))
                .isZero();
        return Files.readAllLines(directory.resolve("out")).stream()
                .filter(line -> line.startsWith("|"))
                .skip(2)
                .map(line -> Arrays.stream(line.substring(1).split("\\|", 0))
                        .map(String::strip)
                        .toList())
                .toList();
    }
}
