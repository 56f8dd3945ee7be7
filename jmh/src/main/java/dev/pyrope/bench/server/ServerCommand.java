package dev.pyrope.bench.server;

import dev.pyrope.bench.method.Plan;
import dev.pyrope.bench.method.Samples;
import dev.pyrope.bench.method.Scratch;
import dev.pyrope.bench.method.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Starts each server afresh in every round, loads and measures it, and prints the medians. */
@Command(name = "server", description = "The server beside redis-server.")
public final class ServerCommand implements Callable<Integer> {
    /** The keys that warm a server up before its memory is first measured. */
    private static final int WARM_KEYS = 100;

    private static final int WARM_DEPTH = 512;

    enum Fsync {
        ALWAYS,
        EVERYSEC,
        NO;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private record Case(Server server, Request request, int depth) {
        String label() {
            return request + ", pipeline " + depth;
        }
    }

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec command;

    @Mixin
    Plan plan = new Plan();

    @Option(
            names = "--pipelines",
            split = ",",
            paramLabel = "N",
            description = "Requests in each batch (default: 1,16,512).")
    Set<Integer> depths = new LinkedHashSet<>(List.of(1, 16, 512));

    @Option(names = "--connections", paramLabel = "N", description = "Connections (default: ${DEFAULT-VALUE}).")
    int connections = 32;

    @Option(
            names = "--appendfsync",
            paramLabel = "WHEN",
            description = "Turns appendonly on, with one of ${COMPLETION-CANDIDATES} (default: off).")
    @Nullable
    Fsync fsync;

    @Mixin
    Scratch.Place place = new Scratch.Place();

    private final Samples<Case> speeds = new Samples<>();
    private final Samples<Case> clientLoads = new Samples<>();
    private final Samples<Server> bytesPerKey = new Samples<>();
    private String redisVersion = "";

    @Override
    public Integer call() throws IOException, InterruptedException {
        plan.check(command);
        Plan.checkRange(command, "--connections", connections, 1, 1000);
        depths.forEach(depth -> Plan.checkRange(command, "--pipelines", depth, 1, 4096));

        Server unpinnedRedis = Server.redis();
        List<Integer> cores = Linux.allowedCores();
        int serverCore = cores.get(0);
        int clientCore = cores.get(Math.min(1, cores.size() - 1));
        Server pyrope = configure(Server.pyrope()).pinnedTo(serverCore);
        Server redis = configure(unpinnedRedis).pinnedTo(serverCore);
        Linux.pinSelf(clientCore);

        for (int round = 1; round <= plan.rounds(); round++) {
            for (Server server : Plan.order(round, List.of(pyrope, redis))) {
                try (Scratch scratch = place.newScratch();
                        ServerProcess process = ServerProcess.start(server.command(), scratch.path())) {
                    measure(round, server, process);
                    if (server.equals(redis)) {
                        redisVersion = process.redisVersion();
                    }
                } catch (IOException e) {
                    throw server.blame(e);
                }
            }
        }

        PrintWriter out = command.commandLine().getOut();
        out.println(plan.describe() + ", Redis " + redisVersion + (fsync == null ? "" : ", appendfsync " + fsync));
        out.println(connections + " connections, server on core " + serverCore + ", client on core " + clientCore);
        out.println();
        table(pyrope, redis).print(out);
        return ExitCode.OK;
    }

    private Server configure(Server server) {
        return fsync == null
                ? server.withoutPersistence()
                : server.with("--appendonly", "yes", "--appendfsync", fsync.toString(), "--save", "");
    }

    private void measure(int round, Server server, ServerProcess process) throws IOException {
        try (LoadGenerator generator = new LoadGenerator(process.address(), connections, ServerProcess.PATIENCE)) {
            double bytes = load(generator, process);
            bytesPerKey.add(server, bytes);
            progress(round, server, Table.figure(bytes, 1) + " bytes per key");
            // All cases warm up before any is measured, because each reaches new code, which the JIT has to compile.
            for (Case warming : cases(server)) {
                run(generator, warming);
            }
            for (Case measured : cases(server)) {
                LoadGenerator.Result result = run(generator, measured);
                speeds.add(measured, result.perSecond());
                clientLoads.add(measured, result.busy());
                progress(round, server, measured.label() + ": " + millions(result.perSecond()) + " M/s");
            }
        }
    }

    private List<Case> cases(Server server) {
        return depths.stream()
                .flatMap(depth -> Stream.of(Request.GET, Request.SET).map(request -> new Case(server, request, depth)))
                .toList();
    }

    private LoadGenerator.Result run(LoadGenerator generator, Case measured) throws IOException {
        return generator.measure(measured.request(), measured.depth(), plan.keys(), plan.duration());
    }

    /** Returns the resident bytes for each added key. Buffers and compiled code are there beforehand, so don't count. */
    private double load(LoadGenerator generator, ServerProcess process) throws IOException {
        generator.load(WARM_KEYS);
        generator.measure(Request.SET, WARM_DEPTH, WARM_KEYS, plan.duration());
        long before = process.residentBytes();
        generator.load(plan.keys());
        generator.measure(Request.GET, WARM_DEPTH, plan.keys(), plan.duration()); // both servers may still be rehashing
        return (double) (process.residentBytes() - before) / (plan.keys() - WARM_KEYS);
    }

    private void progress(int round, Server server, String text) {
        command.commandLine().getErr().printf(Locale.ROOT, "round %d: %s, %s%n", round, server.name(), text);
    }

    private Table table(Server pyrope, Server redis) {
        Table table = new Table(List.of("Measure", pyrope.name(), redis.name(), "Ratio", "Client busy"));
        for (Case ours : cases(pyrope)) {
            Case theirs = new Case(redis, ours.request(), ours.depth());
            table.add(List.of(
                    ours.label() + " (M/s)",
                    millions(speeds.median(ours)),
                    millions(speeds.median(theirs)),
                    Table.ratio(speeds.median(ours), speeds.median(theirs)),
                    percent(clientLoads.median(ours)) + " / " + percent(clientLoads.median(theirs))));
        }
        double ours = bytesPerKey.median(pyrope);
        double theirs = bytesPerKey.median(redis);
        table.add(List.of(
                "Resident bytes per key",
                Table.figure(ours, 1),
                Table.figure(theirs, 1),
                Table.ratio(ours, theirs),
                ""));
        return table;
    }

    private static String millions(double number) {
        return Table.figure(number / 1e6, 3);
    }

    private static String percent(double share) {
        return Table.figure(100 * share, 0) + "%";
    }
}
