package dev.pyrope.bench.server;

import dev.pyrope.bench.method.Plan;
import dev.pyrope.bench.method.Scratch;
import dev.pyrope.bench.method.Trial;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The trials of collections. */
@Command(name = "collections", description = "Small hashes, large collections, and more of them than memory holds.")
public final class CollectionsCommand implements Callable<Integer> {
    enum Case {
        HASHES,
        GROWTH,
        SPILL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec command;

    @Mixin
    Scratch.Place place = new Scratch.Place();

    @Option(
            names = "--cases",
            split = ",",
            paramLabel = "NAME",
            description = "Some of ${COMPLETION-CANDIDATES} (default: all).")
    Set<Case> cases = EnumSet.allOf(Case.class);

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "Rounds to take medians of (default: ${DEFAULT-VALUE}).")
    int rounds = 3;

    @Option(
            names = "--elements",
            paramLabel = "N",
            description = "Hashes, or elements of a large collection (default: ${DEFAULT-VALUE}).")
    int elements = 1_000_000;

    @Option(
            names = "--memory-mb",
            paramLabel = "N",
            description = "spill: the server's memory budget (default: ${DEFAULT-VALUE}).")
    int memoryMb = 200;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Plan.checkRange(command, "--rounds", rounds, 1, 1000);
        Plan.checkRange(command, "--elements", elements, 1000, 10_000_000);
        Plan.checkRange(command, "--memory-mb", memoryMb, 16, 1 << 20);
        List<Trial> trials = new ArrayList<>();
        for (Case chosen : cases) {
            trials.add(
                    switch (chosen) {
                        case HASHES -> new HashesTrial(elements, List.of(Server.pyrope(), Server.redis()));
                        case GROWTH -> new GrowthTrial(elements, List.of(Server.pyrope(), Server.redis()));
                        case SPILL -> new OutgrowTrial(memoryMb, elements);
                    });
        }
        Trial.runAll(trials, rounds, place, command);
        return 0;
    }
}
