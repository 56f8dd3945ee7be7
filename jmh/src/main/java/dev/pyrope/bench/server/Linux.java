package dev.pyrope.bench.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the benchmark needs of the operating system: programs, cores and resident sizes. */
final class Linux {
    private Linux() {}

    /** Finds a program on the PATH. */
    static Path find(String program, String debianPackage) throws IOException {
        return Arrays.stream(
                        Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator))
                .map(directory -> Path.of(directory, program).toAbsolutePath())
                .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path))
                .findFirst()
                .orElseThrow(() -> new IOException(
                        program + " is not on the PATH; on Debian, install the package " + debianPackage));
    }

    /** The cores that this process may use. */
    static List<Integer> allowedCores() throws IOException {
        return parseCores(status(ProcessHandle.current().pid(), "Cpus_allowed_list"));
    }

    /** Parses a list such as {@code 0-2,8}. */
    static List<Integer> parseCores(String list) {
        return Arrays.stream(list.split(","))
                .map(range -> range.split("-"))
                .flatMapToInt(ends ->
                        IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1])))
                .boxed()
                .toList();
    }

    /** A command that runs the given one on one core. */
    static List<String> pinned(int core, List<String> command) throws IOException {
        return Stream.concat(Stream.of(taskset(), "-c", Integer.toString(core)), command.stream())
                .toList();
    }

    /** Moves every thread of this process to one core. */
    static void pinSelf(int core) throws IOException, InterruptedException {
        String pid = Long.toString(ProcessHandle.current().pid());
        String complaint = "";
        // taskset fails if a thread ends while it goes through them, as the JVM's compiler threads do.
        for (int attempt = 0; attempt < 3; attempt++) {
            Process taskset = new ProcessBuilder(taskset(), "-a", "-c", "-p", Integer.toString(core), pid)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            complaint = new String(taskset.getErrorStream().readAllBytes(), UTF_8);
            if (taskset.waitFor() == 0) {
                return;
            }
        }
        throw new IOException("cannot pin the client to core " + core + ": " + complaint.strip());
    }

    static long residentBytes(long pid) throws IOException {
        return bytes(pid, "VmRSS");
    }

    static long peakResidentBytes(long pid) throws IOException {
        return bytes(pid, "VmHWM");
    }

    private static long bytes(long pid, String field) throws IOException {
        return Long.parseLong(status(pid, field).replace(" kB", "")) << 10;
    }

    private static String taskset() throws IOException {
        return find("taskset", "util-linux").toString();
    }

    private static String status(long pid, String field) throws IOException {
        Path file = Path.of("/proc", Long.toString(pid), "status");
        if (!Files.exists(file)) {
            throw new IOException("the server benchmark needs Linux, and cannot read " + file);
        }
        return Files.readAllLines(file, ISO_8859_1).stream()
                .filter(line -> line.startsWith(field + ":"))
                .map(line -> line.substring(field.length() + 1).strip())
                .findFirst()
                .orElseThrow(() -> new IOException(file + " has no " + field));
    }
}
