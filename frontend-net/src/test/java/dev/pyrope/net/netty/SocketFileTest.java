package dev.pyrope.net.netty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SocketFileTest {
    private static final int MODE = Integer.parseInt("640", 8);

    @TempDir
    Path directory;

    @Test
    void noOtherUserCanReachASocketBeforeItHasItsMode() throws IOException {
        Path file = directory.resolve("s");

        SocketFile.bindWithMode(file, MODE, bound -> {
            Files.createFile(bound);
            assertThat(file).doesNotExist();
            assertThat(modeOf(bound.getParent())).isEqualTo("rwx------");
        });

        assertThat(modeOf(file)).isEqualTo("rw-r-----");
        assertThat(directory.toFile().list()).containsExactly("s");
    }

    @Test
    void aFileThatAppearsMeanwhileStaysAndNothingElseDoes() {
        Path file = directory.resolve("s");

        assertThatIOException()
                .isThrownBy(() -> SocketFile.bindWithMode(file, MODE, bound -> {
                    Files.createFile(bound);
                    Files.writeString(file, "keep me");
                }));

        assertThat(file).hasContent("keep me");
        assertThat(directory.toFile().list()).containsExactly("s");
    }

    private static String modeOf(Path file) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    }
}
