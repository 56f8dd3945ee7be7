package dev.pyrope.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a program as a user would: in a JVM of its own, with no flag. */
final class Program {
    static final String CLASS_PATH = System.getProperty("java.class.path");

    private Program() {}

    /** The lines that the program printed. It runs in the directory, which also joins its class path. */
    static List<String> run(String mainClass, Path directory) throws IOException, InterruptedException {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        Path out = directory.resolve("out.txt");
        Path err = directory.resolve("err.txt");
        Process process = new ProcessBuilder(
                        java.toString(), "-cp", directory + File.pathSeparator + CLASS_PATH, mainClass)
                .directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES))
                    .as("%s ends", mainClass)
                    .isTrue();
            assertThat(process.exitValue()).as("%s", Files.readString(err)).isZero();
            return Files.readAllLines(out);
        } finally {
            process.destroyForcibly();
        }
    }
}
