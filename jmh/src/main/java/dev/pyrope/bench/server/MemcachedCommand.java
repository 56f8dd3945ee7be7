package dev.pyrope.bench.server;

import dev.pyrope.bench.method.Plan;
import dev.pyrope.bench.method.Samples;
import dev.pyrope.bench.method.Scratch;
import dev.pyrope.bench.method.Table;
import dev.pyrope.bench.method.Zipf;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Starts each memcached server afresh in every round, measures its speed and then how much it holds, and prints the medians. */
@Command(name = "memcached", description = "The memcached server beside memcached.")
public final class MemcachedCommand implements Callable<Integer> {
    private static final int CONNECTIONS = 32;
    private static final int DEPTH = 100;
    private static final int LEAST_MEMORY_MB = 16;

    /** So many items for each MiB are more than either server holds. */
    private static final int FLOOD_PER_MB = 48 * LoadGenerator.LOAD_DEPTH;

    private enum Measure {
        MULTIGET("Multiget of 100, Zipf 0.99 (M keys/s)", 3),
        MULTIGET_BUSY("Client busy in that (%)", 0),
        SET("Set, pipeline 100 (M/s)", 3),
        FLOOD("Set of new keys, past full (M/s)", 3),
        ITEMS("Items when full (M)", 3),
        RESIDENT("Resident when full (MiB)", 1),
        DENSITY("Items for each resident MiB", 0),
        HITS("Hit ratio (%)", 2),
        LRU_HITS("Exact LRU with as many items (%)", 2);

        final String label;
        final int decimals;

        Measure(String label, int decimals) {
            this.label = label;
            this.decimals = decimals;
        }
    }

    private record Case(Server server, Measure measure) {}

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec command;

    @Mixin
    Plan plan = new Plan();

    @Option(
            names = "--memory-mb",
            paramLabel = "N",
            description = "-m, which must hold the keys (default: ${DEFAULT-VALUE}).")
    int memory = 512;

    @Mixin
    Scratch.Place place = new Scratch.Place();

    private final Samples<Case> samples = new Samples<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        plan.check(command);
        Plan.checkRange(command, "--memory-mb", memory, LEAST_MEMORY_MB, 4096);
        List<Integer> cores = Linux.allowedCores();
        Server theirs = Server.memcached().with("-t", "1").pinnedTo(cores.get(0));
        Server ours = Server.pyropeMemcached().with("-t", "1").pinnedTo(cores.get(0));
        Linux.pinSelf(cores.get(Math.min(1, cores.size() - 1)));
        int[] trace = Zipf.trace(plan.keys(), 2 * plan.keys());
        int smallMemory = Math.max(LEAST_MEMORY_MB, memory / 16);
        for (int round = 1; round <= plan.rounds(); round++) {
            for (Server server : Plan.order(round, List.of(ours, theirs))) {
                run(server, memory, process -> measure(server, process, trace));
            }
        }
        for (Server server : List.of(ours, theirs)) {
            run(server, smallMemory, process -> {
                HitTrial.Result result = HitTrial.run(process, trace);
                add(server, Measure.HITS, result.hits());
                add(server, Measure.LRU_HITS, result.lruHits());
            });
        }
        PrintWriter out = command.commandLine().getOut();
        out.println(plan.describe() + ", -m " + memory + ", and -m " + smallMemory + " for the hit ratio");
        out.println();
        table(ours, theirs).print(out);
        return ExitCode.OK;
    }

    private interface Use {
        void of(ServerProcess process) throws IOException;
    }

    private void run(Server server, int megabytes, Use use) throws IOException, InterruptedException {
        List<String> program = server.with("-m", Integer.toString(megabytes)).command();
        try (Scratch scratch = place.newScratch();
                ServerProcess process = ServerProcess.startMemcached(program, scratch.path())) {
            use.of(process);
        } catch (IOException e) {
            throw server.blame(e);
        }
    }

    private void measure(Server server, ServerProcess process, int[] trace) throws IOException {
        try (LoadGenerator generator = new LoadGenerator(process.address(), CONNECTIONS, ServerProcess.PATIENCE);
                Connection connection = process.connect()) {
            generator.load(Request.STORE, 0, plan.keys());
            generator.measure(Request.STORE, DEPTH, plan.keys(), plan.duration());
            generator.replay(Request.MULTIGET, DEPTH, trace, plan.duration());

            LoadGenerator.Result gets = generator.replay(Request.MULTIGET, DEPTH, trace, plan.duration());
            add(server, Measure.MULTIGET, gets.perSecond() / 1e6);
            add(server, Measure.MULTIGET_BUSY, 100 * gets.busy());
            LoadGenerator.Result sets = generator.measure(Request.STORE, DEPTH, plan.keys(), plan.duration());
            add(server, Measure.SET, sets.perSecond() / 1e6);
            LoadGenerator.Result flood = generator.load(Request.OFFER, plan.keys(), memory * FLOOD_PER_MB);
            add(server, Measure.FLOOD, flood.perSecond() / 1e6);

            double items = Long.parseLong(connection.memcachedStats().getOrDefault("curr_items", "0"));
            double resident = process.residentBytes() / Table.MIB;
            add(server, Measure.ITEMS, items / 1e6);
            add(server, Measure.RESIDENT, resident);
            add(server, Measure.DENSITY, items / resident);
        }
    }

    private void add(Server server, Measure measure, double figure) {
        samples.add(new Case(server, measure), figure);
        command.commandLine()
                .getErr()
                .println(server.name() + ", " + measure.label + ": " + Table.figure(figure, measure.decimals));
    }

    private Table table(Server ours, Server theirs) {
        Table table = new Table(List.of("Measure", ours.name(), theirs.name(), "Ratio"));
        for (Measure measure : Measure.values()) {
            double one = samples.median(new Case(ours, measure));
            double other = samples.median(new Case(theirs, measure));
            table.add(List.of(
                    measure.label,
                    Table.figure(one, measure.decimals),
                    Table.figure(other, measure.decimals),
                    Table.ratio(one, other)));
        }
        return table;
    }
}
