package dev.pyrope.bench.server;

import dev.pyrope.bench.method.Dataset;
import dev.pyrope.bench.method.Plan;
import dev.pyrope.bench.method.Samples;
import dev.pyrope.bench.method.Scratch;
import dev.pyrope.bench.method.Table;
import dev.pyrope.bench.method.Trial;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The memory that many small hashes take. */
final class HashesTrial implements Trial {
    private static final int BATCH = 500;
    private static final int WARM_UP = 100_000;

    private final int hashes;
    private final List<Server> servers;
    private final Samples<String> bytes = new Samples<>();

    HashesTrial(int hashes, List<Server> servers) {
        this.hashes = hashes;
        this.servers = servers;
    }

    @Override
    public void run(int round, Scratch scratch, Consumer<String> progress) throws IOException, InterruptedException {
        for (Server server : Plan.order(round, servers)) {
            try (ServerProcess process = ServerProcess.start(
                            server.withoutPersistence().command(),
                            scratch.path().resolve(server.name()));
                    Connection connection = process.connect()) {
                for (int done = 0; done < Math.min(hashes, WARM_UP); done += BATCH) {
                    write(connection, 0, BATCH);
                    connection.check("OK", "FLUSHALL");
                }
                long before = process.residentBytes();
                for (int done = 0; done < hashes; done += BATCH) {
                    write(connection, done, Math.min(BATCH, hashes - done));
                }
                double each = (double) (process.residentBytes() - before) / hashes;
                connection.check(Integer.toString(hashes), "DBSIZE");
                connection.check(String.join(" ", fields(hashes / 2)), "HGETALL", Dataset.key(hashes / 2));
                bytes.add(server.name(), each);
                progress.accept(server.name() + ": " + Table.figure(each, 1) + " bytes for each hash");
            } catch (IOException e) {
                throw server.blame(e);
            }
        }
    }

    @Override
    public void print(PrintWriter out) {
        out.printf(Locale.ROOT, "%,d hashes of five short fields%n%n", hashes);
        double ours = bytes.median(servers.get(0).name());
        double theirs = bytes.median(servers.get(1).name());
        Table table = new Table(
                List.of("Measure", servers.get(0).name(), servers.get(1).name(), "Ratio"));
        table.add(List.of(
                "Resident bytes for each", Table.figure(ours, 1), Table.figure(theirs, 1), Table.ratio(ours, theirs)));
        table.print(out);
    }

    private static void write(Connection connection, int first, int count) throws IOException {
        for (int number = first; number < first + count; number++) {
            connection.queue(Stream.concat(Stream.of("HSET", Dataset.key(number)), fields(number).stream())
                    .toArray(String[]::new));
        }
        connection.flush();
        connection.expect(count, "HSET", first, number -> "5");
    }

    private static List<String> fields(int number) {
        return List.of(
                "name",
                "user" + number,
                "mail",
                "u" + number + "@a.org",
                "age",
                "" + number % 90,
                "city",
                "town" + number % 1000,
                "visits",
                "" + number % 5000);
    }
}
