package dev.pyrope.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Programs that some tests need. */
public final class Tools {
    private Tools() {}

    /** Skips the test if the program is missing, or fails it under {@code CI=true}. */
    public static void require(String program) {
        boolean found = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(directory -> Files.isExecutable(Path.of(directory, program)));
        if ("true".equals(System.getenv("CI"))) {
            assertThat(found).as("%s is installed", program).isTrue();
        }
        assumeTrue(found, program + " is not installed");
    }
}
