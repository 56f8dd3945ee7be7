package dev.pyrope.bench.server;

import dev.pyrope.bench.method.Plan;
import dev.pyrope.bench.method.Samples;
import dev.pyrope.bench.method.Scratch;
import dev.pyrope.bench.method.Table;
import dev.pyrope.bench.method.Trial;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** What adding and finding an element costs in a collection, and in one with ten times as many. */
final class GrowthTrial implements Trial {
    private static final int BATCH = 500;
    private static final String KEY = "collection";

    private enum Measure {
        ADD("add (ns)"),
        FIND("find (ns)"),
        MEMORY("bytes");

        final String label;

        Measure(String label) {
            this.label = label;
        }
    }

    private record Case(String server, Kind kind, Measure measure, int size) {}

    private final int large;
    private final List<Server> servers;
    private final Samples<Case> figures = new Samples<>();

    GrowthTrial(int large, List<Server> servers) {
        this.large = large;
        this.servers = servers;
    }

    @Override
    public void run(int round, Scratch scratch, Consumer<String> progress) throws IOException, InterruptedException {
        for (Server server : Plan.order(round, servers)) {
            try (ServerProcess process = ServerProcess.start(
                            server.withoutPersistence().command(),
                            scratch.path().resolve(server.name()));
                    Connection connection = process.connect()) {
                for (Kind kind : Kind.values()) {
                    measure(connection, "warm-up", kind, large / 10);
                    measure(connection, server.name(), kind, large / 10);
                    measure(connection, server.name(), kind, large);
                    progress.accept(server.name() + ": " + kind.label + " is done");
                }
            } catch (IOException e) {
                throw server.blame(e);
            }
        }
    }

    @Override
    public void print(PrintWriter out) {
        out.printf(
                Locale.ROOT, "For each element of one collection: the server's processor time, and MEMORY USAGE%n%n");
        List<String> headings = new ArrayList<>(List.of("Measure"));
        for (Server server : servers) {
            headings.addAll(List.of(
                    String.format(Locale.ROOT, "%s, %,d", server.name(), large / 10),
                    String.format(Locale.ROOT, "%,d", large),
                    "Growth"));
        }
        Table table = new Table(headings);
        for (Kind kind : Kind.values()) {
            for (Measure measure : Measure.values()) {
                List<String> row = new ArrayList<>(List.of(kind.label + ", " + measure.label));
                for (Server server : servers) {
                    double before = figures.median(new Case(server.name(), kind, measure, large / 10));
                    double after = figures.median(new Case(server.name(), kind, measure, large));
                    row.addAll(List.of(Table.figure(before, 0), Table.figure(after, 0), Table.ratio(after, before)));
                }
                table.add(row);
            }
        }
        table.print(out);
    }

    /** A small collection is made as often as it takes to add as many elements as a large one has. */
    private void measure(Connection connection, String server, Kind kind, int size) throws IOException {
        double adding = 0;
        for (int made = 0; made < large; made += size) {
            connection.call("DEL", KEY);
            double start = processorNanos(connection);
            kind.fill(connection, KEY, 0, size);
            adding += processorNanos(connection) - start;
        }
        figures.add(new Case(server, kind, Measure.ADD, size), adding / large);

        SplittableRandom random = new SplittableRandom(size);
        int batches = Math.max(1, large / 4 / BATCH);
        double start = processorNanos(connection);
        for (int batch = 0; batch < batches; batch++) {
            int[] numbers = random.ints(BATCH, 0, size).toArray();
            for (int number : numbers) {
                connection.queue(kind.lookUp(KEY, number));
            }
            connection.flush();
            connection.expect(BATCH, kind.lookup, 0, index -> kind.found(numbers[index]));
        }
        figures.add(new Case(server, kind, Measure.FIND, size), (processorNanos(connection) - start) / batches / BATCH);

        double bytes = Double.parseDouble(connection.call("MEMORY", "USAGE", KEY, "SAMPLES", "0"));
        figures.add(new Case(server, kind, Measure.MEMORY, size), bytes / size);
    }

    private static double processorNanos(Connection connection) throws IOException {
        return 1e9
                * connection
                        .call("INFO", "cpu")
                        .lines()
                        .filter(line -> line.matches("used_cpu_(sys|user):.*"))
                        .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(':') + 1)))
                        .sum();
    }
}
