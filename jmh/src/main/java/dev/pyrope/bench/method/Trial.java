package dev.pyrope.bench.method;

import dev.pyrope.StorageException;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;

/** An experiment that is run once in each round, and has a table of its own. */
public interface Trial {
    /** Runs a round, in a directory that is new and empty, and reports each figure as progress. */
    void run(int round, Scratch scratch, Consumer<String> progress) throws IOException, InterruptedException;

    /** Prints a heading, and the medians of the rounds. */
    void print(PrintWriter out);

    /** Runs each trial's rounds, and prints its table as soon as it has one. */
    static void runAll(List<Trial> trials, int rounds, Scratch.Place place, CommandSpec command)
            throws IOException, InterruptedException {
        PrintWriter out = command.commandLine().getOut();
        for (Trial trial : trials) {
            for (int round = 1; round <= rounds; round++) {
                String prefix = "round " + round + ": ";
                try (Scratch scratch = place.newScratch()) {
                    trial.run(
                            round,
                            scratch,
                            text -> command.commandLine().getErr().println(prefix + text));
                } catch (StorageException e) {
                    throw new IOException(e.getMessage(), e);
                }
            }
            out.println();
            trial.print(out);
        }
    }
}
