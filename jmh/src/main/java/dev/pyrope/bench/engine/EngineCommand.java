package dev.pyrope.bench.engine;

import dev.pyrope.bench.method.Plan;
import dev.pyrope.bench.method.Samples;
import dev.pyrope.bench.method.Table;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs {@link EngineBenchmark} with a new JVM for every measurement, and prints the medians. */
@Command(name = "engine", description = "The embedded engine beside ConcurrentHashMap and Caffeine.")
public final class EngineCommand implements Callable<Integer> {
    /** The peers hold about 200 bytes for each key, so they have five times the heap that they need. */
    private static final long PEER_HEAP_KB_PER_KEY = 1;

    private static final long LEAST_PEER_HEAP_KB = 256 << 10;

    /** The JIT discards the measuring loop when it first ends, so the warm-up has to end it more than once. */
    private static final int WARM_UP_PARTS = 3;

    /** The methods of {@link EngineBenchmark}. */
    enum Operation {
        READ,
        UPSERT,
        BATCH;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private record Case(Operation operation, Contender contender, int threads) {
        String label() {
            return operation + ", " + contender.label;
        }
    }

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec command;

    @Mixin
    Plan plan = new Plan();

    @Option(
            names = "--operations",
            split = ",",
            paramLabel = "NAME",
            description = "Some of ${COMPLETION-CANDIDATES} (default: all).")
    Set<Operation> operations = EnumSet.allOf(Operation.class);

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to compare with one thread (default: ${DEFAULT-VALUE}).")
    int threads = 2;

    @Option(names = "--peer-flag", paramLabel = "FLAG", description = "A further JVM flag for the peers. Repeatable.")
    List<String> peerFlags = new ArrayList<>();

    private final Samples<Case> speeds = new Samples<>();
    private final Samples<Case> allocations = new Samples<>();

    @Override
    public Integer call() throws RunnerException {
        plan.check(command);
        Plan.checkRange(command, "--threads", threads, 1, 1024);
        for (int round = 1; round <= plan.rounds(); round++) {
            for (Operation operation : operations) {
                for (Contender contender : Plan.order(round, List.of(Contender.values()))) {
                    measure(round, new Case(operation, contender, 1));
                    if (threads > 1) {
                        measure(round, new Case(operation, contender, threads));
                    }
                }
            }
        }
        report(command.commandLine().getOut());
        return ExitCode.OK;
    }

    private void measure(int round, Case measured) throws RunnerException {
        RunResult result = run(measured);
        double speed = result.getPrimaryResult().getScore();
        speeds.add(measured, speed);
        allocations.add(
                measured,
                Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                        .getScore());
        command.commandLine()
                .getErr()
                .printf(
                        Locale.ROOT,
                        "round %d: %s, threads %d: %.2f M/s%n",
                        round,
                        measured.label(),
                        measured.threads(),
                        speed);
    }

    private RunResult run(Case measured) throws RunnerException {
        long millis = plan.duration().toMillis();
        Options options = new OptionsBuilder()
                .include(EngineBenchmark.class.getName() + "." + measured.operation() + "$")
                .param("contender", measured.contender().name())
                .param("keys", Integer.toString(plan.keys()))
                .threads(measured.threads())
                .forks(1)
                .jvmArgs(jvmFlags(measured.contender()).toArray(String[]::new))
                .warmupIterations(WARM_UP_PARTS)
                .warmupTime(TimeValue.milliseconds(millis / WARM_UP_PARTS))
                .measurementIterations(1)
                .measurementTime(TimeValue.milliseconds(millis))
                .timeUnit(TimeUnit.MICROSECONDS)
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
        try {
            return new Runner(options).runSingle();
        } catch (RunnerException e) {
            throw new RunnerException(
                    measured.label() + " failed: " + innermost(e).getMessage(), e);
        }
    }

    /** JMH hands over what a fork threw as a suppressed exception of the cause. */
    private static Throwable innermost(Throwable failure) {
        if (failure.getSuppressed().length > 0) {
            return innermost(failure.getSuppressed()[0]);
        }
        Throwable cause = failure.getCause();
        return cause == null ? failure : innermost(cause);
    }

    private List<String> jvmFlags(Contender contender) {
        if (!contender.isPeer()) {
            return List.of();
        }
        long heap = Math.max(LEAST_PEER_HEAP_KB, plan.keys() * PEER_HEAP_KB_PER_KEY);
        List<String> flags = new ArrayList<>(List.of("-Xms" + heap + "k", "-Xmx" + heap + "k", "-XX:+AlwaysPreTouch"));
        flags.addAll(peerFlags);
        return flags;
    }

    private void report(PrintWriter out) {
        List<String> headings =
                new ArrayList<>(List.of("Operation", "M/s", "vs ConcurrentHashMap", "vs Caffeine", "Bytes/op"));
        if (threads > 1) {
            headings.addAll(List.of("M/s, " + threads + " threads", "vs 1 thread"));
        }
        Table table = new Table(headings);
        for (Operation operation : operations) {
            for (Contender contender : Contender.values()) {
                table.add(row(operation, contender));
            }
        }
        out.println(plan.describe());
        out.println();
        table.print(out);
    }

    private List<String> row(Operation operation, Contender contender) {
        Case alone = new Case(operation, contender, 1);
        double speed = speeds.median(alone);
        List<String> row = new ArrayList<>(List.of(
                alone.label(),
                Table.figure(speed, 2),
                Table.ratio(speed, speeds.median(new Case(operation, Contender.CONCURRENT_HASH_MAP, 1))),
                Table.ratio(speed, speeds.median(new Case(operation, Contender.CAFFEINE, 1))),
                Table.figure(allocations.median(alone), 1)));
        if (threads > 1) {
            double together = speeds.median(new Case(operation, contender, threads));
            row.addAll(List.of(Table.figure(together, 2), Table.ratio(together, speed)));
        }
        return row;
    }
}
