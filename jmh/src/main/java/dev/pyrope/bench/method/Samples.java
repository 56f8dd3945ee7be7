package dev.pyrope.bench.method;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The figures that the rounds gave for each case.
 *
 * @param <C> what names a case
 */
public final class Samples<C> {
    private final Map<C, List<Double>> figures = new HashMap<>();

    public void add(C measured, double figure) {
        figures.computeIfAbsent(measured, unused -> new ArrayList<>()).add(figure);
    }

    /** The median of a case that has been measured. */
    public double median(C measured) {
        List<Double> sorted =
                figures.getOrDefault(measured, List.of()).stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }
}
