package dev.pyrope.bench.engine;

import dev.pyrope.Durability;
import dev.pyrope.Session;
import dev.pyrope.Store;
import dev.pyrope.bench.method.Plan;
import dev.pyrope.bench.method.Samples;
import dev.pyrope.bench.method.Scratch;
import dev.pyrope.bench.method.Table;
import dev.pyrope.bench.method.Trial;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One thread's reads and upserts while another takes checkpoints, beside the same on a store where none does. */
public final class CheckpointTrial implements Trial {
    /** Pairs of operations between two looks at whether the spell is over. */
    private static final int PAIRS = 32;

    private enum Spell {
        QUIET("No checkpoint"),
        FIRST("During the first checkpoint"),
        LATER("During a later checkpoint"),
        CONTINUOUS("Checkpoints back to back");

        final String label;

        Spell(String label) {
            this.label = label;
        }
    }

    private record Result(double perSecond, double seconds, long checkpoints) {}

    private final Plan plan;
    private final Durability durability;
    private final Samples<Spell> speeds = new Samples<>();
    private final Samples<Spell> checkpoints = new Samples<>();
    private final Samples<Spell> lengths = new Samples<>();

    public CheckpointTrial(Plan plan, Durability durability) {
        this.plan = plan;
        this.durability = durability;
    }

    @Override
    public void run(int round, Scratch scratch, Consumer<String> progress) {
        List<Spell> busy = List.of(Spell.FIRST, Spell.LATER, Spell.CONTINUOUS);
        for (List<Spell> spells : Plan.order(round, List.of(List.of(Spell.QUIET), busy))) {
            try (Store store = Store.builder()
                            .directory(scratch.path().resolve(spells.get(0).name()))
                            .durability(durability)
                            .open();
                    Session session = store.openSession()) {
                Driver driver = new Driver(new SessionClient(session), plan.keys());
                driver.load();
                for (Spell spell : spells) {
                    drive(driver, store, spell == Spell.CONTINUOUS ? spell : Spell.QUIET);
                    Result result = drive(driver, store, spell);
                    speeds.add(spell, result.perSecond());
                    lengths.add(spell, result.seconds());
                    checkpoints.add(spell, (double) result.checkpoints());
                    progress.accept(spell.label + ": " + Table.figure(result.perSecond() / 1e6, 3) + " M/s");
                }
            }
        }
    }

    @Override
    public void print(PrintWriter out) {
        out.println("One embedded thread, half reads and half upserts, durability " + durability);
        out.println();
        Table table = new Table(List.of("Spell", "M/s", "Ratio", "Seconds", "Checkpoints"));
        for (Spell spell : Spell.values()) {
            table.add(List.of(
                    spell.label,
                    Table.figure(speeds.median(spell) / 1e6, 3),
                    Table.ratio(speeds.median(spell), speeds.median(Spell.QUIET)),
                    Table.figure(lengths.median(spell), 3),
                    Table.figure(checkpoints.median(spell), 0)));
        }
        table.print(out);
    }

    /** Works on this thread for as long as the spell lasts on another. */
    private Result drive(Driver driver, Store store, Spell spell) {
        long checkpointsBefore = store.stats().checkpoints();
        long start = System.nanoTime();
        CompletableFuture<?> other = start(store, spell);
        long operations = 0;
        do {
            work(driver);
            operations += 2 * PAIRS;
        } while (!other.isDone());
        double seconds = (System.nanoTime() - start) / 1e9;
        try {
            other.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
        return new Result(operations / seconds, seconds, store.stats().checkpoints() - checkpointsBefore);
    }

    private CompletableFuture<?> start(Store store, Spell spell) {
        long nanos = plan.duration().toNanos();
        long start = System.nanoTime();
        return switch (spell) {
            case QUIET -> new CompletableFuture<>().completeOnTimeout(spell, nanos, TimeUnit.NANOSECONDS);
            case FIRST, LATER -> CompletableFuture.runAsync(store::checkpoint);
            case CONTINUOUS ->
                CompletableFuture.runAsync(() -> {
                    do {
                        store.checkpoint();
                    } while (System.nanoTime() - start < nanos);
                });
        };
    }

    /** A method of its own, so that the JIT's code for it outlives the end of a spell's loop. */
    private static void work(Driver driver) {
        for (int pair = 0; pair < PAIRS; pair++) {
            driver.read();
            driver.upsert();
        }
    }
}
