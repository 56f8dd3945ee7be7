package dev.pyrope.durability;

import static dev.pyrope.testing.Data.seeded;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.pyrope.Durability;
import dev.pyrope.StorageException;
import dev.pyrope.Store;
import dev.pyrope.internal.file.FileKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever befalls the files of a cleanly closed store, it gives the right data or an error that names the file. */
class DamageTest extends DeviceFixture {
    private static final String SUFFIX = ".pyrope";

    private final Records small = new Records(200, 1500);
    private final Records large = new Records(5, 10_000);
    private final Records recent = new Records(20, 100, 1);
    private Map<Path, ByteBuffer> intact;

    @ParameterizedTest(name = "compression {0}")
    @ValueSource(booleans = {false, true})
    void aFlippedBitNeverGivesWrongData(boolean compression) throws IOException {
        SplittableRandom random = seeded("aFlippedBitNeverGivesWrongData");
        makeStore(compression);
        int errors = 0;
        for (Path file : intact.keySet()) {
            byte[] bytes = Files.readAllBytes(file);
            for (int trial = 0; trial < 12 && bytes.length > 0; trial++) {
                int near = random.nextInt(Math.min(64, bytes.length));
                int offset =
                        trial % 3 == 0 ? near : trial % 3 == 1 ? bytes.length - 1 - near : random.nextInt(bytes.length);
                byte[] damaged = bytes.clone();
                damaged[offset] ^= (byte) (1 << random.nextInt(8));
                Files.write(file, damaged);
                errors += isRefused(file, "a flipped bit at offset " + offset) ? 1 : 0;
            }
        }

        assertThat(errors).isPositive();
    }

    @Test
    void aFileThatIsMissingOrCutShortNeverGivesWrongData() throws IOException {
        makeStore(false);
        for (Path file : intact.keySet()) {
            byte[] bytes = Files.readAllBytes(file);
            for (int length : new int[] {0, FileKind.HEADER_SIZE, bytes.length / 2, bytes.length - 1}) {
                Files.write(file, Arrays.copyOf(bytes, Math.max(0, length)));
                isRefused(file, "a cut at offset " + length);
            }
            Files.delete(file);
            isRefused(file, "its deletion");
        }
    }

    @Test
    void aNewerFormatIsRefusedAndTheDirectoryIsUntouched() throws IOException {
        makeStore(false);
        for (Path file : segmentFiles()) {
            ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
            CRC32C checksum = new CRC32C();
            checksum.update(bytes.putInt(8, FileKind.FORMAT + 1).slice(0, 12));
            checksum.update(file.getFileName().toString().replace(SUFFIX, "").getBytes(US_ASCII));
            Files.write(file, arrayOf(bytes.putInt(12, (int) checksum.getValue())));
            Map<Path, ByteBuffer> before = readFiles();

            assertThatExceptionOfType(StorageException.class)
                    .as("%s", file)
                    .isThrownBy(() -> Store.open(directory).close())
                    .withMessageContainingAll(file.toString(), "newer");

            assertThat(readFiles()).isEqualTo(before);
            restore();
        }
    }

    @Test
    void aSecondOpeningIsRefusedAndHarmsNothing() {
        Store first = open(small().directory(directory));
        small.writeTo(first);

        for (Path samePlace : List.of(directory, directory.resolve("../" + directory.getFileName()))) {
            assertThatExceptionOfType(StorageException.class)
                    .isThrownBy(() -> Store.open(samePlace))
                    .withMessageContainingAll(directory.getFileName().toString(), "in use");
        }

        small.rewritten().writeTo(first);
        first.close();
        small.rewritten().checkAllIn(open(small().directory(directory)));
    }

    /** Two openings, so that there are records from before the saved index and from after it. */
    private void makeStore(boolean compression) throws IOException {
        try (Store store = small().directory(directory).compression(compression).open()) {
            small.writeTo(store);
            large.writeTo(store.keyspace("large"));
            store.keyspace("zeros").upsert(new byte[1], new byte[3000]);
        }
        try (Store store = small().directory(directory).compression(compression).open()) {
            recent.writeTo(store.keyspace("recent"));
        }
        intact = readFiles();
    }

    /** Opens the damaged store and reads all of it. Then puts the files back as they were. */
    private boolean isRefused(Path file, String damage) throws IOException {
        try (Store store =
                small().directory(directory).durability(Durability.NONE).open()) {
            small.checkAllIn(store);
            large.checkAllIn(store.keyspace("large"));
            recent.checkAllIn(store.keyspace("recent"));
            assertThat(store.keyspace("zeros").read(new byte[1])).isEqualTo(new byte[3000]);
            return false;
        } catch (StorageException e) {
            String name = file.getFileName().toString();
            assertThat(e)
                    .as("after %s", damage)
                    .hasMessageContaining(
                            FileKind.CHECKPOINT.names(name.replace(SUFFIX, "")) && !Files.exists(file)
                                    ? "no checkpoint"
                                    : name);
            return true;
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(file.getFileName() + " after " + damage + ": " + logs.messages(), e);
        } finally {
            restore();
        }
    }

    private void restore() throws IOException {
        Map<Path, ByteBuffer> found = readFiles();
        for (Path file : found.keySet()) {
            if (!intact.containsKey(file)) {
                Files.delete(file);
            }
        }
        for (Map.Entry<Path, ByteBuffer> file : intact.entrySet()) {
            if (!file.getValue().equals(found.get(file.getKey()))) {
                Files.write(file.getKey(), arrayOf(file.getValue()));
            }
        }
    }

    private List<Path> segmentFiles() {
        return intact.keySet().stream()
                .filter(file -> file.toString().endsWith(SUFFIX))
                .toList();
    }

    private Map<Path, ByteBuffer> readFiles() throws IOException {
        Map<Path, ByteBuffer> contents = new TreeMap<>();
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.toList()) {
                contents.put(file, ByteBuffer.wrap(Files.readAllBytes(file)));
            }
        }
        return contents;
    }

    @SuppressWarnings("ByteBufferBackingArray") // each wraps a whole array
    private static byte[] arrayOf(ByteBuffer buffer) {
        return buffer.array();
    }
}
