package dev.pyrope.simulation;

import dev.pyrope.testing.FaultyDevice;
import dev.pyrope.testing.ManualClock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** One seed: several {@linkplain Life lives} of a store on one device, and what lasts from each to the next. */
final class CrashRun {
    private static final int LINES_SHOWN = 12;

    final SplittableRandom random;
    final ManualClock clock = new ManualClock();
    final Keys keys;
    final Workload workload;
    final History history;
    final Coverage coverage;
    final Path backups;

    private final long seed;
    private final List<String> journal = new ArrayList<>();
    private FaultyDevice device;

    CrashRun(long seed, Coverage coverage, Path scratch) {
        this.seed = seed;
        this.coverage = coverage;
        backups = scratch.resolve("seed-" + seed);
        random = new SplittableRandom(seed);
        keys = new Keys(random.nextInt(20, 400), random);
        workload = new Workload(keys, random.split());
        history = new History(State.empty(keys));
        device = new FaultyDevice(random.nextLong());
    }

    FaultyDevice device() {
        return device;
    }

    /** Returns the journal, which has the checksum of every file at each opening. */
    List<String> run() {
        try {
            for (int lives = random.nextInt(3, 7); lives > 0; lives--) {
                new Life(this).live();
                clock.advance(random.nextInt(1 << random.nextInt(18)));
            }
            new Life(this).liveLast();
            return journal;
        } catch (AssertionError | RuntimeException e) {
            List<String> last = journal.subList(Math.max(0, journal.size() - LINES_SHOWN), journal.size());
            throw new AssertionError("Replay with -Dseed=" + seed + ": " + e + "\n" + String.join("\n", last), e);
        }
    }

    void record(String event) {
        journal.add("At state " + history.position() + ": " + event);
    }

    void goOnWith(FaultyDevice remains) {
        device = remains;
    }

    /** What has come through one crash must come through the next. */
    void checkRecovered(State recovered) {
        int undone = history.rewindTo(recovered, clock.millis());
        coverage.note(undone > 0 ? "a crash undid changes" : "a crash undid nothing");
        history.acknowledge(history.position());
    }
}
