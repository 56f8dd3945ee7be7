package dev.pyrope.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A child process, with its output and errors together in a file. Closing it kills it. */
final class Program implements AutoCloseable {
    final Process process;
    private final Path output;

    Program(Path directory, Map<String, String> environment, List<String> command) throws IOException {
        output = Files.createTempFile(directory, "output", ".txt");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment().putAll(environment);
        process = builder.start();
    }

    /** Skips the test if the program is not installed, or fails it under CI. */
    static void require(String program) {
        boolean installed = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .anyMatch(directory -> Files.isExecutable(Path.of(directory, program)));
        if ("true".equals(System.getenv("CI"))) {
            assertThat(installed).as("%s is installed", program).isTrue();
        }
        assumeTrue(installed, program + " is not installed");
    }

    String output() throws IOException {
        return Files.readString(output);
    }

    /** Ends the input, waits for the exit with this status, and returns the output. */
    String finish(int status) throws IOException, InterruptedException {
        process.getOutputStream().close();
        assertThat(process.waitFor(2, TimeUnit.MINUTES)).as(output()).isTrue();
        assertThat(process.exitValue()).as(output()).isEqualTo(status);
        return output();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
