package dev.pyrope.bench.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.bench.method.Dataset;
import dev.pyrope.bench.method.Plan;
import dev.pyrope.bench.method.Samples;
import dev.pyrope.bench.method.Scratch;
import dev.pyrope.bench.method.Table;
import dev.pyrope.bench.method.Trial;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** Writes far more to a server than its memory holds, again and again, and watches its memory and its disk. */
public final class SpillTrial implements Trial {
    private static final int CONNECTIONS = 4;
    private static final int BATCH_BYTES = 256 << 10;
    private static final int MOST_IN_BATCH = 512;
    private static final int CHECKED_KEYS = 10_000;
    private static final int DISK_SAMPLE_MILLIS = 100;

    /** The options of this trial. */
    public static final class Sizes {
        @Option(
                names = "--data-mb",
                paramLabel = "N",
                description = "spill: MiB of values (default: ${DEFAULT-VALUE}).")
        int dataMb = 2048;

        @Option(
                names = "--value-bytes",
                paramLabel = "N",
                description = "spill: length of each value (default: ${DEFAULT-VALUE}).")
        int valueBytes = 1024;

        @Option(
                names = "--memory-mb",
                paramLabel = "N",
                description = "spill: the server's memory budget (default: ${DEFAULT-VALUE}).")
        int memoryMb = 200;

        @Option(
                names = "--rewrites",
                paramLabel = "N",
                description = "spill: times that every value is replaced (default: ${DEFAULT-VALUE}).")
        int rewrites = 3;

        @Option(
                names = "--settle",
                paramLabel = "S",
                description = "spill: idle seconds before the disk is last measured (default: ${DEFAULT-VALUE}).")
        double settleSeconds = 60;

        /** Refuses options that are out of range. */
        public void check(CommandSpec command) {
            Plan.checkRange(command, "--value-bytes", valueBytes, 16, 1 << 20);
            Plan.checkRange(command, "--data-mb", dataMb, 1, (double) (((long) Dataset.MAX_KEYS * valueBytes) >> 20));
            Plan.checkRange(command, "--memory-mb", memoryMb, 16, 1 << 20);
            Plan.checkRange(command, "--rewrites", rewrites, 1, 1000);
            Plan.checkRange(command, "--settle", settleSeconds, 0, 3600);
        }
    }

    private enum Measure {
        LOAD("Load (MiB/s)"),
        REWRITE("Rewrite (MiB/s)"),
        PEAK_RESIDENT("Peak resident (MiB)"),
        PEAK_DISK("Peak disk (MiB)"),
        SETTLED_DISK("Disk once settled (MiB)");

        final String label;

        Measure(String label) {
            this.label = label;
        }
    }

    private record Batch(Connection connection, int count) {}

    private final Sizes sizes;
    private final int keys;
    private final double liveMib;
    private final Samples<Measure> figures = new Samples<>();

    public SpillTrial(Sizes sizes) {
        this.sizes = sizes;
        keys = (int) (((long) sizes.dataMb << 20) / sizes.valueBytes);
        liveMib = (double) keys * (Dataset.FIRST_KEY.length() + sizes.valueBytes) / Table.MIB;
    }

    @Override
    public void run(int round, Scratch scratch, Consumer<String> progress) throws IOException, InterruptedException {
        Server server = Server.pyrope().with("--memory", sizes.memoryMb + "mb");
        ScheduledExecutorService sampler = Executors.newSingleThreadScheduledExecutor();
        try (ServerProcess process = ServerProcess.start(server.command(), scratch.path())) {
            LongAccumulator peakDisk = new LongAccumulator(Math::max, 0);
            var unused = sampler.scheduleWithFixedDelay(
                    () -> peakDisk.accumulate(process.diskBytes()), 0, DISK_SAMPLE_MILLIS, TimeUnit.MILLISECONDS);
            note(Measure.LOAD, liveMib / writeAll(process, 0), progress);
            double seconds = 0;
            for (int version = 1; version <= sizes.rewrites; version++) {
                seconds += writeAll(process, version);
                progress.accept("rewrite " + version + " is done after " + Table.figure(seconds, 1) + " s");
            }
            note(Measure.REWRITE, sizes.rewrites * liveMib / seconds, progress);
            Thread.sleep(Math.round(sizes.settleSeconds * 1000));
            long settled = process.diskBytes();
            checkSample(process);
            note(Measure.SETTLED_DISK, settled / Table.MIB, progress);
            note(Measure.PEAK_DISK, Math.max(peakDisk.get(), settled) / Table.MIB, progress);
            note(Measure.PEAK_RESIDENT, process.peakResidentBytes() / Table.MIB, progress);
        } catch (IOException e) {
            throw server.blame(e);
        } finally {
            sampler.shutdown();
        }
    }

    @Override
    public void print(PrintWriter out) {
        out.printf(
                Locale.ROOT,
                "%,d values of %,d bytes, rewritten %d times under --memory %dmb; all %,d that were checked were right%n%n",
                keys,
                sizes.valueBytes,
                sizes.rewrites,
                sizes.memoryMb,
                checkedKeys());
        Table table = new Table(List.of("Measure", "Pyrope", "Which is"));
        for (Measure measure : Measure.values()) {
            double figure = figures.median(measure);
            table.add(List.of(measure.label, Table.figure(figure, 1), compare(measure, figure)));
        }
        table.print(out);
    }

    private String compare(Measure measure, double figure) {
        return switch (measure) {
            case LOAD, REWRITE -> Table.figure(figure / liveMib * keys, 0) + " SET/s";
            case PEAK_RESIDENT -> String.format(Locale.ROOT, "the budget %+.0f MiB", figure - sizes.memoryMb);
            case PEAK_DISK, SETTLED_DISK -> Table.ratio(figure, liveMib) + " the live data";
        };
    }

    /** Sets every key once, and returns the seconds that it took. In key order, old segments would die whole. */
    private double writeAll(ServerProcess process, int version) throws IOException {
        int[] order = Dataset.shuffled(keys);
        int depth = Math.max(1, Math.min(MOST_IN_BATCH, BATCH_BYTES / sizes.valueBytes));
        List<Connection> connections = new ArrayList<>();
        try {
            Deque<Batch> inFlight = new ArrayDeque<>();
            while (connections.size() < CONNECTIONS) {
                connections.add(process.connect());
                inFlight.add(new Batch(connections.get(connections.size() - 1), 0));
            }
            long start = System.nanoTime();
            for (int sent = 0; !inFlight.isEmpty(); ) {
                Batch oldest = inFlight.remove();
                oldest.connection().awaitOk(oldest.count());
                int count = Math.min(depth, keys - sent);
                if (count > 0) {
                    for (int end = sent + count; sent < end; sent++) {
                        oldest.connection().queue("SET", Dataset.key(order[sent]), value(order[sent], version));
                    }
                    oldest.connection().flush();
                    inFlight.add(new Batch(oldest.connection(), count));
                }
            }
            return (System.nanoTime() - start) / 1e9;
        } finally {
            for (Connection connection : connections) {
                connection.close();
            }
        }
    }

    private void checkSample(ServerProcess process) throws IOException {
        int[] order = Dataset.shuffled(keys);
        try (Connection connection = process.connect()) {
            connection.check(Integer.toString(keys), "DBSIZE");
            for (int i = 0; i < checkedKeys(); i++) {
                connection.check(value(order[i], sizes.rewrites), "GET", Dataset.key(order[i]));
            }
        }
    }

    private int checkedKeys() {
        return Math.min(keys, CHECKED_KEYS);
    }

    private String value(int number, int version) {
        byte[] bytes = new byte[sizes.valueBytes];
        new SplittableRandom((long) version << 32 | number).nextBytes(bytes);
        return new String(bytes, ISO_8859_1);
    }

    private void note(Measure measure, double figure, Consumer<String> progress) {
        figures.add(measure, figure);
        progress.accept(measure.label + ": " + Table.figure(figure, 1));
    }
}
