package dev.pyrope.bench.method;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The size of a run: the options that every command takes. */
public final class Plan {
    @Option(names = "--keys", paramLabel = "N", description = "Keys to load (default: ${DEFAULT-VALUE}).")
    int keys = 4_000_000;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "Rounds to take medians of (default: ${DEFAULT-VALUE}).")
    int rounds = 3;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "Length of each measurement, and of its warm-up (default: ${DEFAULT-VALUE}).")
    double seconds = 3;

    /** Refuses options that are out of range. */
    public void check(CommandSpec command) {
        checkRange(command, "--keys", keys, 1000, Dataset.MAX_KEYS);
        checkRange(command, "--rounds", rounds, 1, 1000);
        checkRange(command, "--seconds", seconds, 0.01, 3600);
    }

    public static void checkRange(CommandSpec command, String option, double value, double least, double most) {
        if (!(value >= least && value <= most)) {
            throw new ParameterException(
                    command.commandLine(), option + " must be from " + plain(least) + " to " + plain(most));
        }
    }

    public int keys() {
        return keys;
    }

    public int rounds() {
        return rounds;
    }

    public Duration duration() {
        return Duration.ofMillis(Math.round(seconds * 1000));
    }

    /** The contenders' order in a round. It alternates, so that a machine that drifts favours none of them. */
    public static <T> List<T> order(int round, List<T> contenders) {
        List<T> order = new ArrayList<>(contenders);
        if (round % 2 == 0) {
            Collections.reverse(order);
        }
        return order;
    }

    /** The run in words, to head its results. */
    public String describe() {
        return String.format(
                Locale.ROOT,
                "%,d keys, median of %d x %s s, Java %s",
                keys,
                rounds,
                plain(seconds),
                System.getProperty("java.version"));
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
