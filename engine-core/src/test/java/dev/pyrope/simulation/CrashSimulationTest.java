package dev.pyrope.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.pyrope.internal.file.FileKind;
import dev.pyrope.testing.Logs;
import dev.pyrope.testing.TappedDevice.Action;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Random work on a {@link dev.pyrope.testing.FaultyDevice}, with several crashes for each seed. After each, the store
 * must be exactly as it was at one moment, and no earlier than it had promised.
 *
 * <p>{@code -Dpyrope.crashes=N} runs N seeds, and {@code -Dseed=N} replays one.
 */
class CrashSimulationTest {
    private static final int SEEDS = 300;

    @AutoClose
    final Logs logs = new Logs();

    private final Coverage coverage = new Coverage();

    @TempDir
    private Path scratch;

    @Test
    @Timeout(3600) // for the long run; the build has a shorter limit of its own
    void everyCrashLeavesAPrefixWithAllThatWasAcknowledged() {
        Long replay = Long.getLong("seed");
        LongStream seeds = replay != null
                ? LongStream.of(replay)
                : LongStream.rangeClosed(1, Long.getLong("pyrope.crashes", SEEDS));

        seeds.parallel().forEach(seed -> new CrashRun(seed, coverage, scratch).run());

        System.out.println(coverage);
        if (replay == null) {
            assertThat(coverage.situations()).containsAll(situationsToReach());
        }
    }

    @Test
    void aSeedReplaysToTheByte() {
        for (int seed = 1; seed <= 5; seed++) {
            List<String> first = new CrashRun(seed, coverage, scratch.resolve("first")).run();

            assertThat(new CrashRun(seed, coverage, scratch.resolve("second")).run())
                    .isEqualTo(first);
        }
    }

    /** These seeds pass with their syncs, as the first test shows. */
    @ParameterizedTest
    @EnumSource
    void itCatchesARemovedSync(FileKind kind) {
        Optional<Throwable> failure = LongStream.rangeClosed(1, SEEDS)
                .mapToObj(seed -> {
                    CrashRun run = new CrashRun(seed, coverage, scratch);
                    run.device().ignoreSyncsOf(kind::names);
                    return catchThrowable(run::run);
                })
                .filter(Objects::nonNull)
                .findFirst();

        assertThat(failure.orElse(null))
                .hasMessageContaining("Replay with -Dseed=")
                .cause()
                .message()
                .containsAnyOf("lost acknowledged changes", "is damaged", "is missing");
    }

    private static List<String> situationsToReach() {
        List<String> situations = new ArrayList<>(List.of(
                "more data than memory",
                "cold reads",
                "read cache hits",
                "disk compaction",
                "index growth",
                "expiry",
                "a backup opened",
                "a batch that would block",
                "a crash undid changes",
                "writes refused"));
        for (String activity : List.of("recovery", "a change", "background work", "checkpoint", "close")) {
            situations.add("crash during " + activity);
        }
        for (FileKind kind : FileKind.values()) {
            for (Action action : Action.values()) {
                situations.add("crash at " + action + " of " + kind);
            }
        }
        return situations;
    }
}
