package dev.pyrope.device;

import static dev.pyrope.device.Bytes.read;
import static dev.pyrope.device.Bytes.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DirectoryLockTest {
    @TempDir
    Path root;

    @Test
    void refusalsInThisProcessDoNotLetAnotherProcessIn() throws Exception {
        Path directory = root.resolve("data");
        URL[] classes = {Device.class.getProtectionDomain().getCodeSource().getLocation()};
        try (Device first = Device.files(directory);
                URLClassLoader loader = new URLClassLoader(classes, ClassLoader.getPlatformClassLoader())) {
            write(first, "a", new byte[1]);
            Path link = Files.createSymbolicLink(root.resolve("link"), directory);
            for (Path path : new Path[] {directory, link}) {
                assertThatIOException()
                        .isThrownBy(() -> Device.files(path))
                        .withMessageContainingAll(path.toString(), "in use", "in this process");
            }
            Method files = loader.loadClass(Device.class.getName()).getMethod("files", Path.class);
            assertThatThrownBy(() -> files.invoke(null, directory)).cause().hasMessageContaining("in this process");

            Process other = startHolder(directory);
            try {
                assertThat(other.inputReader(UTF_8).readLine()).contains(directory.toString(), "another process");
            } finally {
                other.destroyForcibly().waitFor();
            }
        }
        assertThat(directory.resolve(DirectoryLock.FILE)).isEmptyFile();
        Device.files(directory).close();
    }

    @Test
    void aKilledProcessLeavesItsBytesAndNoLock() throws Exception {
        Process other = startHolder(root);
        try {
            assertThat(other.inputReader(UTF_8).readLine()).isEqualTo("holding");
            assertThatIOException().isThrownBy(() -> Device.files(root)).withMessageContaining("another process");
        } finally {
            other.destroyForcibly().waitFor();
        }
        try (Device device = Device.files(root)) {
            assertThat(read(device, "held")).containsExactly(7);
        }
    }

    @Test
    void ofTwoThatFoundItEmptyOnlyTheFirstToWriteHasIt() throws IOException {
        try (Device late = Device.files(root)) {
            try (Device early = Device.files(root)) {
                write(early, "a", new byte[] {1});
                assertThatIOException().isThrownBy(() -> late.create("b")).withMessageContaining("in use");
            }
            assertThatIOException().isThrownBy(() -> late.create("b")).withMessageContaining("found it empty");
            assertThat(late.segments()).isEmpty();
            assertThatThrownBy(() -> read(late, "a", 0, 1)).isInstanceOf(NoSuchFileException.class);
            late.delete("a");
            try (Device next = Device.files(root)) {
                assertThat(read(next, "a")).containsExactly(1);
            }
        }
    }

    private static Process startHolder(Path directory) throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Holder.class.getName(),
                        directory.toString())
                .start();
    }

    /** Holds a directory until its input ends, or prints why it can't. */
    static final class Holder {
        private Holder() {}

        public static void main(String[] arguments) {
            try (Device device = Device.files(Path.of(arguments[0]))) {
                device.create("held").append(ByteBuffer.wrap(new byte[] {7}));
                System.out.println("holding");
                System.in.readAllBytes();
            } catch (IOException e) {
                System.out.println(e.getMessage());
            }
        }
    }
}
