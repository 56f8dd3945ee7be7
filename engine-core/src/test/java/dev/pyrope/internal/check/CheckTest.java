package dev.pyrope.internal.check;

import static dev.pyrope.internal.check.Directories.contents;
import static dev.pyrope.internal.check.Directories.files;
import static dev.pyrope.internal.check.Directories.flipBit;
import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.noise;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.StorageException;
import dev.pyrope.Store;
import dev.pyrope.device.Device;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.testing.Data;
import dev.pyrope.testing.TappedDevice;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The store has keys written once each and in order, so what precedes any damage is a run of them from the first. */
class CheckTest {
    private static final int PER_RUN = 300;
    private static final int CHECKPOINTED = 2 * PER_RUN;
    private static final int ALL = 3 * PER_RUN;

    /** The frame that ends an operation log only vouches for the others. */
    private static final int LAST_FRAME = 20;

    @TempDir
    static Path shared;

    private static Path killed;

    @TempDir
    Path scratch;

    private Path directory;
    private int copies;
    private String report;

    /** One run is compressed, one is not, and one is only in the operation log. */
    @BeforeAll
    static void writeStore() {
        Path written = shared.resolve("written");
        try (Store store = builder(written).compression(true).open()) {
            write(store, 0, PER_RUN);
        }
        try (Store store = builder(written).open()) {
            write(store, PER_RUN, CHECKPOINTED);
        }
        try (Store store = builder(written).open()) {
            write(store, CHECKPOINTED, ALL);
            killed = Directories.copy(written, shared.resolve("killed"));
        }
    }

    @BeforeEach
    void copyStore() {
        directory = copyOf(killed);
    }

    @Test
    void aSoundStoreIsLeftAsItIs() throws IOException {
        Files.writeString(directory.resolve("log-00000000000000ff.pyrope"), "torn, and not needed");
        Map<String, ByteBuffer> before = contents(directory);
        assertThat(check(false)).isEqualTo(Check.SOUND);
        assertThat(check(true)).isEqualTo(Check.SOUND);
        assertThat(report).contains("is sound");
        assertThat(contents(directory)).isEqualTo(before);
        assertThat(directory).isDirectoryNotContaining(Files::isDirectory);
    }

    @Test
    void aTornTailIsNoDamage() throws IOException {
        truncate(only("operations-"), Files.size(only("operations-")) - 30);
        assertThat(check(false)).isEqualTo(Check.SOUND);
        assertThat(keysInOrder()).isBetween(ALL - 10, ALL - 1);
    }

    @Test
    void aDirectoryInUseIsRefused() {
        try (Store store = builder(directory).open()) {
            assertThat(check(true)).isEqualTo(Check.NOT_CHECKED);
            assertThat(report).contains("in use");
        }
    }

    @Test
    void whatIsNoStoreIsNotCalledSound() throws IOException {
        directory = scratch.resolve("other");
        assertThat(check(true)).isEqualTo(Check.NOT_CHECKED);
        assertThat(directory).doesNotExist();
        Files.createDirectory(directory);
        assertThat(check(true)).isEqualTo(Check.NOT_CHECKED);
        assertThat(report).contains("holds no store");
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void aNewerFormatIsNotRepaired() throws IOException {
        Path file = only("index-");
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        CRC32C crc = new CRC32C();
        crc.update(bytes.putInt(8, 2).slice(0, 12));
        crc.update(bytes(Directories.name(file).replace(".pyrope", "")));
        Files.write(file, bytes.putInt(12, (int) crc.getValue()).array());

        Map<String, ByteBuffer> before = contents(directory);
        assertThat(check(true)).isEqualTo(Check.NOT_CHECKED);
        assertThat(report).contains("newer format");
        assertThat(contents(directory)).isEqualTo(before);
    }

    @Test
    void aFlippedBitInAnyFileIsFoundWhereItIs() throws IOException {
        SplittableRandom random = Data.seeded("flipped bits");
        for (Path file : files(directory, "")) {
            long size = Files.size(file) - (Directories.name(file).startsWith("operations-") ? LAST_FRAME : 0);
            for (int round = 0; round < 20; round++) {
                long offset = round < 16 ? random.nextLong(size) : round < 18 ? random.nextInt(16) : size - 20 + round;
                flipBit(file, offset);
                assertThat(check(false)).as("%s at %d", file, offset).isEqualTo(Check.DAMAGED);
                assertThat(report).contains(file + " is damaged at offset ");
                flipBit(file, offset);
            }
        }
        assertThat(contents(directory)).isEqualTo(contents(killed));
    }

    @Test
    void everyDamagedFileIsNamed() throws IOException {
        List<Path> logs = files(directory, "log-");
        Path index = only("index-");
        truncate(index, 16 + 4100);
        Files.delete(logs.get(0));
        flipBit(logs.get(1), 5000);
        flipBit(only("operations-"), 30);

        assertThat(check(false)).isEqualTo(Check.DAMAGED);
        assertThat(report.lines().filter(line -> line.contains("is damaged")))
                .containsExactly(
                        index + " is damaged at offset 4116: it ends too early",
                        logs.get(0) + " is damaged at offset 0: it is missing",
                        logs.get(1) + " is damaged at offset 4116: a block fails its checksum",
                        only("operations-") + " is damaged at offset 16: a frame fails its checksum");
    }

    @Test
    void aDamagedOperationLogIsCutAtTheDamage() throws IOException {
        damage("operations-");
        assertThatThrownBy(() -> builder(directory).open()).isInstanceOf(StorageException.class);
        repair();
        assertThat(report).contains("loses every change from the first damage");
        assertThat(keysInOrder()).isBetween(CHECKPOINTED + PER_RUN / 3, ALL - PER_RUN / 3);
    }

    @ParameterizedTest(name = "missing: {0}")
    @ValueSource(booleans = {false, true})
    void aDamagedIndexLosesNothing(boolean isMissing) throws IOException {
        if (isMissing) {
            Files.delete(only("index-"));
        } else {
            damage("index-");
        }
        repair();
        assertThat(report).contains("loses nothing", "holds " + ALL + " keys");
        assertThat(keysInOrder()).isEqualTo(ALL);
    }

    @Test
    void aFileThatTheDiskCannotReadIsDamaged() throws IOException {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        try (TappedDevice disk = new TappedDevice(Device.files(directory))) {
            disk.tap(call -> {
                if (call.action() == TappedDevice.Action.READ
                        && call.kind() == FileKind.INDEX
                        && !Files.exists(directory.resolve("damaged-1"))) {
                    throw new IOException("Input/output error");
                }
            });

            assertThat(new Check(directory, disk, List.of(), () -> {}, new PrintStream(printed, true, UTF_8))
                            .check(true))
                    .isEqualTo(Check.SOUND);
        }

        assertThat(printed.toString(UTF_8)).contains("index-", "Input/output error", "loses nothing");
        assertThat(keysInOrder()).isEqualTo(ALL);
    }

    @Test
    void aDamagedIndexAndOperationLogAreRepairedTogether() throws IOException {
        damage("index-");
        damage("operations-");
        repair();
        assertThat(keysInOrder()).isBetween(CHECKPOINTED + PER_RUN / 3, ALL - PER_RUN / 3);
    }

    @Test
    void theLaterTheDamageTheMoreRecordsAreSaved() throws IOException {
        List<Integer> saved = new ArrayList<>();
        for (Path log : files(killed, "log-")) {
            for (int third = 0; third < 3; third++) {
                directory = copyOf(killed);
                flipBit(directory.resolve(log.getFileName()), Files.size(log) * third / 3);
                repair();
                int count = keysInOrder();
                assertThat(report).contains("had " + CHECKPOINTED + " keys", "holds " + count + " keys");
                saved.add(count);
            }
        }
        assertThat(saved).startsWith(0).contains(PER_RUN).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void theSoundRecordsOfADamagedFrameAreSaved() throws IOException {
        directory = scratch.resolve("one frame");
        try (Store store = builder(directory).open()) {
            write(store, 0, 40);
        }
        flipBit(only("log-"), 9000);
        repair();
        assertThat(keysInOrder()).isBetween(20, 26); // two sound blocks of 4 KiB
    }

    @Test
    void withoutItsCheckpointAStoreIsLeftAlone() throws IOException {
        damage("checkpoint-");
        for (int round = 0; round < 2; round++) {
            Map<String, ByteBuffer> before = contents(directory);
            assertThat(check(true)).isEqualTo(Check.DAMAGED);
            assertThat(report).contains("Restore a backup");
            assertThat(contents(directory)).isEqualTo(before);
            for (Path checkpoint : files(directory, "checkpoint-")) {
                Files.delete(checkpoint);
            }
        }
    }

    @Test
    void aStoreThatIsAllInItsOperationLogNeedsNoCheckpoint() throws IOException {
        try (Store store = builder(scratch.resolve("young")).open()) {
            write(store, 0, PER_RUN);
            directory = copyOf(scratch.resolve("young"));
        }
        damage("checkpoint-");
        repair();
        assertThat(keysInOrder()).isEqualTo(PER_RUN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"log-", "operations-"})
    void aRepairKilledAtAnyStepCanBeRunAgain(String prefix) throws IOException {
        damage(prefix);
        Map<String, ByteBuffer> originals = contents(directory);
        List<Path> stages = new ArrayList<>();
        PrintStream ignored = new PrintStream(new ByteArrayOutputStream(), true, UTF_8);
        assertThat(Check.run(directory, true, List.of(), ignored, () -> stages.add(copyOf(directory))))
                .isEqualTo(Check.SOUND);
        int saved = keysInOrder();

        assertThat(stages).hasSizeGreaterThan(5);
        for (Path stage : stages) {
            directory = copyOf(stage);
            if (check(false) == Check.SOUND) {
                assertThat(keysInOrder()).isEqualTo(saved);
            } else {
                assertThatThrownBy(this::keysInOrder).isInstanceOf(StorageException.class);
            }
            assertThat(check(true)).as(report).isEqualTo(Check.SOUND);
            assertThat(keysInOrder()).isEqualTo(saved);
            assertThat(contents(directory.resolve("damaged-1"))).isEqualTo(originals);
            assertThat(directory.resolve("repairing")).doesNotExist();
        }
    }

    /** The originals must also outlast the repaired store's use. */
    private void repair() throws IOException {
        Map<String, ByteBuffer> before = contents(directory);
        assertThat(check(true)).as(report).isEqualTo(Check.SOUND);
        assertThat(report).contains(directory.resolve("damaged-1").toString());
        try (Store store = builder(directory).open()) {
            store.keyspace("after").upsert(bytes("key"), bytes("value"));
        }
        assertThat(contents(directory.resolve("damaged-1"))).isEqualTo(before);
    }

    private int check(boolean repair) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        int status = Check.run(directory, repair, List.of(), new PrintStream(text, true, UTF_8));
        report = text.toString(UTF_8);
        return status;
    }

    /** Opens the store, which must hold the first so many keys and no others. */
    private int keysInOrder() {
        try (Store store = builder(directory).open()) {
            int count =
                    (int) (store.keyspace("even").size() + store.keyspace("odd").size());
            for (int number = 0; number < ALL; number++) {
                assertThat(store.keyspace(keyspace(number)).read(key(number)))
                        .as("key %d of %d", number, count)
                        .isEqualTo(number < count ? value(number) : null);
            }
            return count;
        }
    }

    private void damage(String prefix) throws IOException {
        Path file = files(directory, prefix).get(0);
        flipBit(file, Files.size(file) / 2);
    }

    private Path only(String prefix) throws IOException {
        List<Path> files = files(directory, prefix);
        assertThat(files).hasSize(1);
        return files.get(0);
    }

    private Path copyOf(Path original) {
        return Directories.copy(original, scratch.resolve("copy-" + copies++));
    }

    private static void truncate(Path file, long size) throws IOException {
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) size));
    }

    private static void write(Store store, int from, int to) {
        for (int number = from; number < to; number++) {
            store.keyspace(keyspace(number)).upsert(key(number), value(number));
            if (number % 10 == 9) {
                store.sync();
            }
        }
    }

    private static String keyspace(int number) {
        return number % 2 == 0 ? "even" : "odd";
    }

    private static byte[] key(int number) {
        return number % 100 == 50 ? noise(number, 2000) : bytes("key:" + number);
    }

    /** Half of each compresses, and some are blobs. */
    private static byte[] value(int number) {
        int length = number % 50 == 49 ? 20_000 : 300;
        return Arrays.copyOf(noise(number, length / 2), length);
    }

    private static Store.Builder builder(Path directory) {
        return Store.builder().directory(directory).memory(16 * MIB).pageSize(16 << 10);
    }
}
