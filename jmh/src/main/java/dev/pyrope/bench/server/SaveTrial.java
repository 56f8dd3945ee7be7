package dev.pyrope.bench.server;

import dev.pyrope.bench.method.Dataset;
import dev.pyrope.bench.method.Plan;
import dev.pyrope.bench.method.Samples;
import dev.pyrope.bench.method.Scratch;
import dev.pyrope.bench.method.Table;
import dev.pyrope.bench.method.Trial;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Times a SAVE of all keys, a second after a few have changed, and a restart from those files, beside Redis. */
public final class SaveTrial implements Trial {
    private static final int CONNECTIONS = 4;
    private static final int DEPTH = 512;
    private static final int CHECKED_KEYS = 1000;

    private enum Measure {
        SAVE("SAVE (s)"),
        SECOND_SAVE("Second SAVE (s)"),
        FILES("Files (MiB)"),
        RESTART("Restart to the first right reply (s)");

        final String label;

        Measure(String label) {
            this.label = label;
        }
    }

    private record Case(Server server, Measure measure) {}

    private final Server pyrope = Server.pyrope().withoutPersistence();
    private final Server redis = Server.redis().withoutPersistence();
    private final int keys;
    private final boolean restarts;

    /** In the order in which they are changed. */
    private final int[] changed;

    private final BitSet isChanged = new BitSet();
    private final Samples<Case> figures = new Samples<>();
    private String redisVersion = "";

    public SaveTrial(int keys, double changedPercent, boolean restarts) throws IOException {
        this.keys = keys;
        this.restarts = restarts;
        changed = Arrays.copyOf(Dataset.shuffled(keys), (int) Math.max(1, keys * changedPercent / 100));
        Arrays.stream(changed).forEach(isChanged::set);
    }

    @Override
    public void run(int round, Scratch scratch, Consumer<String> progress) throws IOException, InterruptedException {
        for (Server server : Plan.order(round, List.of(pyrope, redis))) {
            Path home = scratch.path().resolve(server.name());
            try {
                save(server, home, progress);
                if (restarts) {
                    restart(server, home, progress);
                }
            } catch (IOException e) {
                throw server.blame(e);
            }
        }
    }

    @Override
    public void print(PrintWriter out) {
        out.println("The second SAVE follows changes to " + changed.length + " keys, Redis " + redisVersion);
        out.println();
        Table table = new Table(List.of("Measure", pyrope.name(), redis.name(), "Redis / Pyrope"));
        for (Measure measure : Measure.values()) {
            if (restarts || measure != Measure.RESTART) {
                double ours = figures.median(new Case(pyrope, measure));
                double theirs = figures.median(new Case(redis, measure));
                table.add(List.of(
                        measure.label, Table.figure(ours, 3), Table.figure(theirs, 3), Table.ratio(theirs, ours)));
            }
        }
        table.print(out);
    }

    private void save(Server server, Path home, Consumer<String> progress) throws IOException, InterruptedException {
        try (ServerProcess process = ServerProcess.start(server.command(), home);
                LoadGenerator generator = new LoadGenerator(process.address(), CONNECTIONS, ServerProcess.PATIENCE);
                Connection connection = process.connect()) {
            generator.load(keys);
            note(server, Measure.SAVE, timeSave(connection), progress);
            change(connection);
            note(server, Measure.SECOND_SAVE, timeSave(connection), progress);
            note(server, Measure.FILES, process.diskBytes() / Table.MIB, progress);
            if (server.equals(redis)) {
                redisVersion = process.redisVersion();
            }
        }
    }

    /** The first reply must have the last change, which only the second SAVE has kept. */
    private void restart(Server server, Path home, Consumer<String> progress) throws IOException, InterruptedException {
        long start = System.nanoTime();
        try (ServerProcess process = ServerProcess.start(server.command(), home);
                Connection connection = process.connect()) {
            checkValue(connection, changed[changed.length - 1]);
            note(server, Measure.RESTART, (System.nanoTime() - start) / 1e9, progress);
            connection.check(Integer.toString(keys), "DBSIZE");
            SplittableRandom random = new SplittableRandom();
            for (int i = 0; i < CHECKED_KEYS; i++) {
                checkValue(connection, Dataset.pick(random, keys));
                checkValue(connection, changed[random.nextInt(changed.length)]);
            }
        }
    }

    private static double timeSave(Connection connection) throws IOException {
        long start = System.nanoTime();
        connection.check("OK", "SAVE");
        return (System.nanoTime() - start) / 1e9;
    }

    private void change(Connection connection) throws IOException {
        for (int first = 0; first < changed.length; first += DEPTH) {
            int count = Math.min(DEPTH, changed.length - first);
            for (int i = first; i < first + count; i++) {
                connection.queue("SET", Dataset.key(changed[i]), savedValue(changed[i]));
            }
            connection.flush();
            connection.awaitOk(count);
        }
    }

    private void checkValue(Connection connection, int number) throws IOException {
        connection.check(savedValue(number), "GET", Dataset.key(number));
    }

    private String savedValue(int number) {
        return isChanged.get(number) ? Dataset.value(number).replace('v', 'w') : Dataset.value(number);
    }

    private void note(Server server, Measure measure, double figure, Consumer<String> progress) {
        figures.add(new Case(server, measure), figure);
        progress.accept(server.name() + ", " + measure.label + ": " + Table.figure(figure, 3));
    }
}
