package dev.pyrope.bench.method;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.function.Consumer;

/** An experiment that is run once in each round, and has a table of its own. */
public interface Trial {
    /** Runs a round, in a directory that is new and empty, and reports each figure as progress. */
    void run(int round, Scratch scratch, Consumer<String> progress) throws IOException, InterruptedException;

    /** Prints a heading, and the medians of the rounds. */
    void print(PrintWriter out);
}
