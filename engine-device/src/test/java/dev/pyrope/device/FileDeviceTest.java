package dev.pyrope.device;

import static dev.pyrope.device.Bytes.random;
import static dev.pyrope.device.Bytes.read;
import static dev.pyrope.device.Bytes.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FileDeviceTest extends DeviceContract {
    @TempDir
    Path root;

    @Override
    protected Device open() throws IOException {
        return Device.files(directory());
    }

    @Test
    void aDeviceThatNeverWritesLeavesNoTrace() throws IOException {
        assertThat(device.segments()).isEmpty();
        device.delete("a");
        device.close();
        Device.files(root).close();
        assertThat(root).isEmptyDirectory();
    }

    @Test
    void otherFilesAreLeftAlone() throws IOException {
        Files.createDirectories(directory().resolve("folder.pyrope"));
        List<String> others = List.of("a", "dump.rdb", "A.pyrope", ".pyrope", "a.pyrope.bak");
        for (String other : others) {
            Files.writeString(directory().resolve(other), other);
        }
        reopen();
        assertThat(directory().resolve(DirectoryLock.FILE)).doesNotExist();
        write(device, "a", new byte[1]);
        assertThat(device.segments()).containsExactly("a");
        assertThatThrownBy(() -> device.size("folder")).isInstanceOf(NoSuchFileException.class);
        device.delete("a");
        device.delete("folder");
        assertThat(directory().resolve("folder.pyrope")).isDirectory();
        assertThat(others)
                .allSatisfy(other -> assertThat(directory().resolve(other)).hasContent(other));
    }

    @Test
    void aFileInPlaceOfTheDirectoryIsNamed() throws IOException {
        Path file = Files.writeString(root.resolve("file"), "text");
        assertThatIOException().isThrownBy(() -> Device.files(file)).withMessage(file + ": it is not a directory");
        assertThat(file).hasContent("text");
    }

    @Test
    void aSegmentIsLocatedByItsFile() throws IOException {
        write(device, "a", new byte[] {1, 2});
        assertThat(Path.of(device.locate("a"))).hasParent(directory()).hasBinaryContent(new byte[] {1, 2});
    }

    @Test
    void largeTransfersUseLittleNativeMemory() throws Exception {
        BufferPoolMXBean direct = ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .filter(pool -> pool.getName().equals("direct"))
                .findFirst()
                .orElseThrow();
        long before = direct.getMemoryUsed();
        write(device, "a", new byte[8 << 20]);
        assertThat(read(device, "a")).hasSize(8 << 20);
        assertThat(direct.getMemoryUsed() - before).isLessThan(1 << 20);
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "Counts the descriptors in /proc")
    void fewFilesStayOpenHoweverManyAreRead() throws Exception {
        int count = 2 * OpenFiles.MOST_OPEN;
        Files.createDirectories(directory());
        for (int i = 0; i < count; i++) {
            Files.write(Path.of(device.locate("s" + i)), random(i, 16));
        }
        reopen();
        List<Future<?>> readers = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            SplittableRandom choices = new SplittableRandom(i);
            readers.add(Background.start("reader", () -> {
                for (int at : choices.ints(2000, 0, count).toArray()) {
                    assertThat(read(device, "s" + at, 0, 16)).isEqualTo(random(at, 16));
                }
                return null;
            }));
        }
        for (Future<?> reader : readers) {
            reader.get();
        }
        assertThat(openFiles()).hasSize(OpenFiles.MOST_OPEN + 1);
        assertThat(read(device, "s0")).hasSize(16);
        device.delete("s0");
        assertThat(openFiles()).noneMatch(file -> file.contains("s0.pyrope"));
        device.create("unfinished");
        device.close();
        assertThat(openFiles()).isEmpty();
    }

    private List<String> openFiles() throws IOException {
        List<String> files = new ArrayList<>();
        try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
            for (Path descriptor : descriptors.toList()) {
                try {
                    files.add(Files.readSymbolicLink(descriptor).toString());
                } catch (NoSuchFileException e) {
                    // It has been closed since.
                }
            }
        }
        String prefix = directory().toRealPath().toString();
        return files.stream().filter(file -> file.startsWith(prefix)).toList();
    }

    private Path directory() {
        return root.resolve("new").resolve("data");
    }
}
