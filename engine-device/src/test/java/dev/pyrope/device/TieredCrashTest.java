package dev.pyrope.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.device.Device.Appender;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Random work on random tiers, each of which breaks at a random point, and then a crash. The seed fixes all but how far
 * the thread that catches up has come.
 */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TieredCrashTest {
    private static final int SEEDS = Integer.getInteger("seeds", 250);
    private static final HexFormat HEX = HexFormat.of();

    private final Logger outages = Logger.getLogger(Backlog.class.getName());

    @BeforeEach
    void hideWarnings() {
        outages.setLevel(Level.SEVERE);
    }

    @AfterEach
    void showWarnings() {
        outages.setLevel(null);
    }

    @Test
    void crashesKeepWhatWasSyncedEvenWithoutTheTiersBeforeTheCommitTier() {
        forEachSeed(run -> {
            for (int life = 0; life < 4; life++) {
                run.workUntilCrash();
                run.crashWhileOpening();
                run.loseTiersBefore(run.choices.nextInt(run.commit + 1));
                Map<String, String> shown = run.openAndCrash();
                assertThat(run.isPossibleAfter(run.history.size() - 2, shown))
                        .as("%s follows from %s", shown, run.history)
                        .isTrue();
                run.loseTiersBefore(run.choices.nextInt(run.commit + 1));
                assertThat(run.openAndCrash()).isEqualTo(shown);
                run.startFrom(shown);
            }
            run.closeCleanlyAndCheckTheLastTier();
        });
    }

    @Test
    void theFarTiersAloneHoldWhatAnEarlierCrashWouldHaveLeft() {
        forEachSeed(run -> {
            run.workUntilCrash();
            run.loseTiersBefore(run.choices.nextInt(run.disks.size()));
            Map<String, String> shown = run.openAndCrash();
            assertThat(Stream.iterate(0, step -> step + 1).limit(run.history.size() - 1))
                    .as("%s follows from a part of %s", shown, run.history)
                    .anyMatch(step -> run.isPossibleAfter(step, shown));
            assertThat(run.openAndCrash()).isEqualTo(shown);
        });
    }

    private static void forEachSeed(Segments.Action<Run> check) {
        long first = Bytes.seed();
        for (long seed = first; seed < first + SEEDS; seed++) {
            try {
                check.apply(new Run(seed));
            } catch (AssertionError | IOException | RuntimeException e) {
                throw new AssertionError("Failed with -Dseed=" + seed, e);
            }
        }
    }

    private static final class Run {
        final SplittableRandom choices;
        final List<Disk> disks;
        final int commit;

        /** Each segment's synced bytes, in hexadecimal, after each call. The last entry is for the call that was cut short. */
        final List<Map<String, String>> history = new ArrayList<>();

        private final Map<String, String> synced = new TreeMap<>();
        private final Map<String, String> appended = new TreeMap<>();
        private final Map<String, Appender> appenders = new TreeMap<>();

        Run(long seed) {
            choices = new SplittableRandom(seed);
            disks = Stream.generate(Disk::new).limit(choices.nextInt(2, 5)).toList();
            commit = choices.nextInt(disks.size());
            startFrom(Map.of());
        }

        void startFrom(Map<String, String> shown) {
            synced.clear();
            synced.putAll(shown);
            appended.clear();
            appended.putAll(synced);
            appenders.clear();
            history.clear();
            history.add(Map.copyOf(synced));
        }

        void workUntilCrash() throws IOException {
            Device device = open();
            disks.forEach(disk -> disk.breakAfter(choices.nextInt(300), choices.nextBoolean()));
            try {
                for (int steps = choices.nextInt(100); steps > 0; steps--) {
                    step(device, "s" + choices.nextInt(6));
                    history.add(Map.copyOf(synced));
                }
            } catch (IOException e) {
                appenders.values().forEach(appender -> Segments.cleanUp(e, appender));
            }
            history.add(Map.copyOf(synced));
            crash(device);
        }

        void crashWhileOpening() {
            disks.forEach(disk -> disk.breakAfter(choices.nextInt(8), choices.nextBoolean()));
            try {
                crash(open());
            } catch (IOException e) {
                assertThat(e).hasMessageContaining("the disk is broken");
                disks.forEach(disk -> disk.crash(choices));
            }
        }

        Map<String, String> openAndCrash() throws IOException {
            Device device = open();
            Map<String, String> shown = new TreeMap<>();
            for (String name : device.segments()) {
                shown.put(name, HEX.formatHex(Bytes.read(device, name)));
            }
            crash(device);
            return shown;
        }

        void loseTiersBefore(int tier) {
            disks.subList(0, tier).forEach(Disk::wipe);
        }

        void closeCleanlyAndCheckTheLastTier() throws IOException {
            open().close();
            assertThat(disks.get(disks.size() - 1).names()).containsExactlyElementsOf(synced.keySet());
            for (Disk disk : disks) {
                disk.names()
                        .forEach(name ->
                                assertThat(HEX.formatHex(disk.bytes(name))).isEqualTo(synced.get(name)));
            }
        }

        /** Whether a crash in the call that follows this many could leave these segments. */
        boolean isPossibleAfter(int calls, Map<String, String> shown) {
            Map<String, String> before = history.get(calls);
            Map<String, String> after = history.get(calls + 1);
            for (Map.Entry<String, String> segment : before.entrySet()) {
                String kept = segment.getValue();
                String bytes = shown.get(segment.getKey());
                boolean mayBeGone = kept.isEmpty() || !after.containsKey(segment.getKey());
                if (bytes == null ? !mayBeGone : !bytes.startsWith(kept)) {
                    return false;
                }
            }
            return shown.keySet().stream().allMatch(name -> before.containsKey(name) || after.containsKey(name));
        }

        /** Notes what the call aims at before making it. */
        private void step(Device device, String name) throws IOException {
            Appender appender = appenders.get(name);
            if (!appended.containsKey(name)) {
                appended.put(name, "");
                synced.put(name, "");
                appenders.put(name, device.create(name));
            } else if (appender == null) {
                appended.remove(name);
                synced.remove(name);
                device.delete(name);
            } else if (choices.nextBoolean()) {
                byte[] more = Bytes.random(choices.nextLong(), choices.nextInt(1, 20));
                appended.merge(name, HEX.formatHex(more), String::concat);
                appender.append(ByteBuffer.wrap(more));
            } else {
                synced.put(name, appended.get(name));
                if (choices.nextBoolean()) {
                    appender.sync();
                } else {
                    appenders.remove(name).close();
                }
            }
        }

        private void crash(Device device) {
            disks.forEach(Disk::breakNow);
            try {
                device.close();
            } catch (IOException e) {
                assertThat(e).hasMessageContaining("the disk is broken");
            }
            disks.forEach(disk -> disk.crash(choices));
        }

        /** The capacities differ from one opening to the next. */
        private Device open() throws IOException {
            TieredBuilder builder = Device.tiered();
            for (int tier = 0; tier < disks.size(); tier++) {
                builder.tier(disks.get(tier).open(), tier == disks.size() - 1 ? Tier.UNLIMITED : choices.nextInt(150));
                if (tier == commit) {
                    builder.commit();
                }
            }
            return builder.open();
        }
    }
}
