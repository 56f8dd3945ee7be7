package dev.pyrope.internal.oplog;

import static dev.pyrope.internal.oplog.Transcript.ID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.pyrope.device.Device;
import dev.pyrope.internal.file.DamageException;
import dev.pyrope.internal.file.FileKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayTest {
    @RegisterExtension
    final Warnings warnings = new Warnings();

    private final Disk disk = new Disk();
    private final Transcript staged = new Transcript();
    private final OperationLog log = open(disk, 0);

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("pyrope.seeds", 150));
    }

    @Test
    void aClosedLogInFilesReplaysWholeAndQuietly(@TempDir Path directory) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        try (Device files = Device.files(directory)) {
            OperationLog written = open(files, 0);
            Effects effects = new Effects();
            for (int entry = 0; entry < 500; entry++) {
                staged.stageRandom(effects, random, 600_000);
                written.append(effects, entry);
                if (entry % 200 == 0) {
                    written.roll();
                }
            }
            written.close();

            Transcript replayed = new Transcript();
            List<Long> progress = new ArrayList<>();
            assertThat(OperationReader.replay(files, ID, 0, 0, replayed, progress::add))
                    .isEqualTo(written.tail());
            assertThat(replayed.lines).isEqualTo(staged.lines);
            assertThat(progress).isSorted().hasSizeGreaterThan(files.segments().size());
            assertThat(progress.get(progress.size() - 1)).isGreaterThan(written.tail());
            assertThat(warnings.messages).isEmpty();
        }
    }

    @Test
    void entriesOfEarlierVersionsAreSkippedWhereverTheyLie() throws IOException {
        Effects effects = new Effects();
        for (long version : new long[] {127, 128, 127, 128, 129, 127}) {
            for (int length : new int[] {10, 300_000}) {
                (version < 128 ? new Transcript() : staged)
                        .stagePut(effects, 0, new byte[1], new byte[length], version, 0);
                log.append(effects, version);
            }
        }
        log.close();
        Transcript replayed = new Transcript();
        assertThat(OperationReader.replay(disk, ID, 0, 128, replayed, bytes -> {}))
                .isEqualTo(log.tail());
        assertThat(replayed.lines).isEqualTo(staged.lines);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void crashAfterCrashLeavesWholeEntriesInOrderWithAllThatWasSynced(long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Disk device = disk;
        long position = 0;
        for (int life = 0; life < 5; life++) {
            List<Integer> mayEndAt = liveUntilCrash(device, position, random);
            device = random.nextInt(4) == 0 ? device.afterKill() : device.afterPowerLoss(random);

            Transcript replayed = new Transcript();
            position = replayed.replayFrom(device, 0);
            assertThat(device.changes).hasValue(0);
            assertThat(mayEndAt).contains(replayed.lines.size());
            staged.lines.subList(replayed.lines.size(), staged.lines.size()).clear();
            assertThat(replayed.lines).isEqualTo(staged.lines);
        }
    }

    /** Returns the number of effects at the end of each entry since the last one that was acknowledged. */
    private List<Integer> liveUntilCrash(Disk device, long position, SplittableRandom random) {
        int lastChange = random.nextInt(1 << random.nextInt(7));
        device.hook = change -> {
            if (device.changes.get() > lastChange) {
                throw new IOException("crashed");
            }
        };
        OperationLog crashing = new OperationLog(device, ID, position, 1 << random.nextInt(22), failure -> {});
        List<Integer> ends = new ArrayList<>(List.of(staged.lines.size()));
        Effects effects = new Effects();
        int longest = random.nextInt(4) == 0 ? 400_000 : 500;
        assertThatThrownBy(() -> {
                    while (true) {
                        staged.stageRandom(effects, random, longest);
                        crashing.append(effects, random.nextInt(300));
                        ends.add(staged.lines.size());
                        switch (random.nextInt(12)) {
                            case 0 -> crashing.roll();
                            case 1 -> {
                                crashing.sync();
                                ends.subList(0, ends.size() - 1).clear();
                            }
                            case 2, 3, 4 -> crashing.write();
                            default -> crashing.awaitRoom();
                        }
                    }
                })
                .hasMessage("crashed");
        assertThatThrownBy(crashing::close).hasMessage("crashed");
        return ends;
    }

    @ParameterizedTest(name = "closed: {0}")
    @ValueSource(booleans = {true, false})
    void anyFlippedBitIsAnErrorOrLosesNothing(boolean closed) throws IOException {
        for (int entry = 1; entry <= 6; entry++) {
            staged.append(log, entry);
            if (entry % 2 == 0) {
                log.sync();
            } else if (entry == 3) {
                log.roll();
            }
        }
        if (closed) {
            log.close();
        }
        for (String segment : disk.segments()) {
            for (int bit = 0; bit < disk.size(segment) * Byte.SIZE; bit++) {
                Disk left = disk.afterKill();
                int offset = bit / Byte.SIZE;
                byte[] bytes = left.bytes(segment);
                bytes[offset] ^= (byte) (1 << bit % Byte.SIZE);
                left.put(segment, bytes);

                Transcript replayed = new Transcript();
                Throwable thrown = catchThrowable(() -> replayed.replayFrom(left, 0));
                if (offset < bytes.length - Frame.HEADER_SIZE) {
                    assertThat(thrown)
                            .isInstanceOf(DamageException.class)
                            .hasMessageStartingWith(segment + " is damaged");
                    assertThat(Integer.parseInt(thrown.getMessage().replaceAll(".* offset (\\d+):.*", "$1")))
                            .isBetween(offset - 60, offset);
                    assertThat(replayed.lines).isEqualTo(staged.lines.subList(0, replayed.lines.size()));
                } else {
                    assertThat(thrown).isNull();
                    assertThat(replayed.lines).isEqualTo(staged.lines);
                }
            }
        }
    }

    @Test
    void damageWithinALargeEntryHidesAllOfItAndNothingBefore() throws IOException {
        staged.append(log, 10);
        Effects effects = new Effects();
        effects.clear(1);
        new Transcript().stagePut(effects, 0, new byte[1], new byte[1 << 20], 0, 0);
        log.append(effects, 1);
        log.sync();
        String segment = disk.segments().get(0);
        byte[] bytes = disk.bytes(segment);
        Arrays.fill(bytes, 500_000, 900_000, (byte) 1);
        disk.put(segment, bytes);

        Transcript replayed = new Transcript();
        assertThatThrownBy(() -> replayed.replayFrom(disk, 0)).isInstanceOf(DamageException.class);
        assertThat(replayed.lines).isEqualTo(staged.lines);
    }

    @Test
    void aTornTailIsDroppedWithOneWarningThoughItHoldsACopyOfALog() throws IOException {
        for (int entry = 0; entry < 5; entry++) {
            staged.append(log, 10);
            log.sync();
        }
        String segment = disk.segments().get(0);
        byte[] copy = disk.bytes(segment);
        Disk torn = new Disk();
        OperationLog other = open(torn, 0);
        Effects effects = new Effects();
        new Transcript().stagePut(effects, 0, new byte[1], copy, 0, 0);
        other.append(effects, 1);
        other.write();
        byte[] bytes = torn.bytes(segment);
        bytes[FileKind.HEADER_SIZE]++;
        torn.put(segment, bytes);

        Transcript replayed = new Transcript();
        assertThat(replayed.replayFrom(torn, 0)).isZero();
        OperationLog next = open(torn, 0);
        replayed.append(next, 5);
        next.close();

        assertThat(Transcript.replay(torn, 0)).hasSize(1).isEqualTo(replayed.lines);
        assertThat(torn.segments()).containsExactly(segment, segment + "-1");
        assertThat(warnings.messages).singleElement().asString().contains(segment, "offset 16");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aMissingSegmentIsNamed(int index) throws IOException {
        writeThreeSegments();
        String missing = disk.segments().get(index);
        disk.delete(missing);
        Transcript replayed = new Transcript();
        assertThatThrownBy(() -> replayed.replayFrom(disk, 0))
                .isInstanceOf(DamageException.class)
                .hasMessageContainingAll(missing, "missing");
        assertThat(replayed.lines).isEqualTo(staged.lines.subList(0, index));
    }

    @Test
    void aSegmentCutShortInTheMiddleOfTheLogIsDamage() throws IOException {
        writeThreeSegments();
        String segment = disk.segments().get(1);
        byte[] whole = disk.bytes(segment);
        for (int length = 0; length < whole.length - Frame.HEADER_SIZE; length++) {
            disk.put(segment, Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> Transcript.replay(disk, 0))
                    .isInstanceOf(DamageException.class)
                    .hasMessageStartingWith(segment);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aCheckFindsEachDamagedSegmentAndCutsAtTheFirst(int first) throws IOException {
        writeThreeSegments();
        List<String> damaged =
                List.of(disk.segments().get(first), disk.segments().get(2));
        for (String segment : damaged) {
            byte[] bytes = disk.bytes(segment);
            bytes[40]++;
            disk.put(segment, bytes);
        }
        OperationCheck check = OperationCheck.of(disk, ID, 0);
        assertThat(check.damage())
                .map(found -> found.getMessage().replaceAll(" .*", ""))
                .isEqualTo(damaged);

        check.cut(disk);
        Transcript replayed = new Transcript();
        assertThat(replayed.replayFrom(disk, 0)).isEqualTo(check.end());
        assertThat(replayed.lines).isEqualTo(staged.lines.subList(0, first));
        assertThat(OperationCheck.of(disk, ID, 0).damage()).isEmpty();
        assertThat(warnings.messages).isEmpty();
    }

    @Test
    void aNewerFormatIsRefused() throws IOException {
        staged.append(log, 1);
        log.write();
        String segment = disk.segments().get(0);
        ByteBuffer bytes = ByteBuffer.wrap(disk.bytes(segment)).order(ByteOrder.LITTLE_ENDIAN);
        bytes.putInt(8, FileKind.FORMAT + 1);
        CRC32C crc = new CRC32C();
        crc.update(bytes.slice(0, 12));
        crc.update(segment.getBytes(StandardCharsets.US_ASCII));
        disk.put(segment, bytes.putInt(12, (int) crc.getValue()).array());

        assertThatThrownBy(() -> Transcript.replay(disk, 0))
                .isNotInstanceOf(DamageException.class)
                .hasMessageContainingAll(segment, "newer format");
    }

    @Test
    void aLogGoesOnFromAPositionBeyondItsDurableEnd() throws IOException {
        new Transcript().append(log, 10);
        log.sync();
        new Transcript().append(log, 10);
        long position = log.roll();
        Disk left = disk.afterWorstPowerLoss();

        assertThat(staged.replayFrom(left, position)).isEqualTo(position);
        OperationLog next = open(left, position);
        staged.append(next, 20);
        next.close();
        assertThat(Transcript.replay(left, position)).hasSize(1).isEqualTo(staged.lines);
    }

    @Test
    void droppingDeletesOnlyEarlierSegmentsOfThisLog() throws IOException {
        String foreign = new SegmentName(ID + 1, 0, 0).toString();
        disk.put(foreign, new byte[1]);
        new Transcript().append(log, 10);
        log.write();
        long position = log.roll();
        assertThat(log.roll()).isEqualTo(position);
        log.dropBefore(position);
        assertThat(disk.segments()).containsExactly(foreign);

        staged.append(log, 10);
        log.dropBefore(position);
        log.close();
        assertThat(disk.segments())
                .filteredOn(segment -> OperationLog.belongsTo(segment, ID))
                .hasSize(1);
        assertThat(Transcript.replay(disk, position)).isEqualTo(staged.lines);
    }

    private void writeThreeSegments() throws IOException {
        for (int segment = 0; segment < 3; segment++) {
            staged.append(log, 10);
            log.roll();
        }
        log.close();
    }

    private static OperationLog open(Device device, long position) {
        return new OperationLog(device, ID, position, 1 << 20, failure -> {});
    }
}
