package dev.pyrope.bench.storage;

import dev.pyrope.Durability;
import dev.pyrope.bench.engine.CheckpointTrial;
import dev.pyrope.bench.method.Plan;
import dev.pyrope.bench.method.Scratch;
import dev.pyrope.bench.method.Trial;
import dev.pyrope.bench.server.SaveTrial;
import dev.pyrope.bench.server.SpillTrial;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The trials of the device. */
@Command(name = "storage", description = "Data larger than memory, SAVE, restarts and checkpoints.")
public final class StorageCommand implements Callable<Integer> {
    enum Case {
        SPILL,
        SAVE,
        RESTART,
        CHECKPOINT;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec command;

    @Mixin
    Plan plan = new Plan();

    @Mixin
    Scratch.Place place = new Scratch.Place();

    @Mixin
    SpillTrial.Sizes spill = new SpillTrial.Sizes();

    @Option(
            names = "--cases",
            split = ",",
            paramLabel = "NAME",
            description = "Some of ${COMPLETION-CANDIDATES} (default: all).")
    Set<Case> cases = EnumSet.allOf(Case.class);

    @Option(
            names = "--changed",
            paramLabel = "PERCENT",
            description = "save, restart: keys to change before the second SAVE (default: ${DEFAULT-VALUE}).")
    double changedPercent = 1;

    @Option(
            names = "--durability",
            paramLabel = "MODE",
            description = "checkpoint: one of ${COMPLETION-CANDIDATES} (default: ${DEFAULT-VALUE}).")
    Durability durability = Durability.NONE;

    @Override
    public Integer call() throws IOException, InterruptedException {
        plan.check(command);
        spill.check(command);
        Plan.checkRange(command, "--changed", changedPercent, 0, 100);
        PrintWriter out = command.commandLine().getOut();
        List<Trial> trials = trials();
        out.println(plan.describe());
        Trial.runAll(trials, plan.rounds(), place, command);
        return ExitCode.OK;
    }

    private List<Trial> trials() throws IOException {
        List<Trial> trials = new ArrayList<>();
        if (cases.contains(Case.SPILL)) {
            trials.add(new SpillTrial(spill));
        }
        if (cases.contains(Case.SAVE) || cases.contains(Case.RESTART)) {
            trials.add(new SaveTrial(plan.keys(), changedPercent, cases.contains(Case.RESTART)));
        }
        if (cases.contains(Case.CHECKPOINT)) {
            trials.add(new CheckpointTrial(plan, durability));
        }
        return trials;
    }
}
