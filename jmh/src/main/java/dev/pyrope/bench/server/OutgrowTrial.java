package dev.pyrope.bench.server;

import dev.pyrope.bench.method.Dataset;
import dev.pyrope.bench.method.Samples;
import dev.pyrope.bench.method.Scratch;
import dev.pyrope.bench.method.Table;
import dev.pyrope.bench.method.Trial;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Fills a server with large collections of every kind until they are five times its memory, and reads them all back. */
final class OutgrowTrial implements Trial {
    private static final int TIMES_MEMORY = 5;
    private static final int ELEMENT_BYTES = 20;

    private enum Measure {
        LOAD("Load (s)"),
        READ("Read back (s)"),
        PEAK_RESIDENT("Peak resident (MiB)");

        final String label;

        Measure(String label) {
            this.label = label;
        }
    }

    private final int memoryMb;
    private final int elements;
    private final int collections;
    private final Samples<Measure> figures = new Samples<>();

    OutgrowTrial(int memoryMb, int elements) {
        this.memoryMb = memoryMb;
        this.elements = elements;
        collections = (int) Math.ceil(TIMES_MEMORY * memoryMb * Table.MIB / ELEMENT_BYTES / elements);
    }

    @Override
    public void run(int round, Scratch scratch, Consumer<String> progress) throws IOException, InterruptedException {
        Server server = Server.pyrope().with("--memory", memoryMb + "mb");
        try (ServerProcess process = ServerProcess.start(server.command(), scratch.path());
                Connection connection = process.connect()) {
            long start = System.nanoTime();
            for (int number = 0; number < collections; number++) {
                kind(number).fill(connection, Dataset.key(number), 0, elements);
            }
            long loaded = System.nanoTime();
            note(Measure.LOAD, (loaded - start) / 1e9, progress);
            for (int number = 0; number < collections; number++) {
                kind(number).checkAll(connection, Dataset.key(number), elements);
            }
            note(Measure.READ, (System.nanoTime() - loaded) / 1e9, progress);
            note(Measure.PEAK_RESIDENT, process.peakResidentBytes() / Table.MIB, progress);
        } catch (IOException e) {
            throw server.blame(e);
        }
    }

    @Override
    public void print(PrintWriter out) {
        out.printf(
                Locale.ROOT,
                "%,d collections of %,d elements under --memory %dmb; every element was read back%n%n",
                collections,
                elements,
                memoryMb);
        Table table = new Table(List.of("Measure", "Pyrope"));
        for (Measure measure : Measure.values()) {
            table.add(List.of(measure.label, Table.figure(figures.median(measure), 1)));
        }
        table.print(out);
    }

    private static Kind kind(int number) {
        List<Kind> kinds = List.of(Kind.values());
        return kinds.get(number % kinds.size());
    }

    private void note(Measure measure, double figure, Consumer<String> progress) {
        figures.add(measure, figure);
        progress.accept(measure.label + ": " + Table.figure(figure, 1));
    }
}
