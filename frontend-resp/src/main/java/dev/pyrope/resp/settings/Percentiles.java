package dev.pyrope.resp.settings;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The value of {@code latency-tracking-info-percentiles}: numbers from 0 to 100. */
public record Percentiles(List<Double> values) {
    private static final Pattern NUMBER = Pattern.compile("[-+]?([0-9]++\\.?[0-9]*+|\\.[0-9]++)([eE][-+]?[0-9]++)?");

    static Percentiles parse(String text) {
        List<Double> values = new ArrayList<>();
        for (String word : text.isBlank() ? new String[0] : text.strip().split(" +", -1)) {
            if (!NUMBER.matcher(word).matches()) {
                throw new IllegalArgumentException("Invalid latency-tracking-info-percentiles parameters");
            }
            double value = Double.parseDouble(word);
            if (value < 0 || value > 100) {
                throw new IllegalArgumentException(
                        "latency-tracking-info-percentiles parameters should sit between [0.0,100.0]");
            }
            values.add(value);
        }
        return new Percentiles(List.copyOf(values));
    }

    /** To six decimal places, without trailing zeros. */
    public static String name(double percentile) {
        return BigDecimal.valueOf(percentile)
                .setScale(6, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }

    @Override
    public String toString() {
        return values.stream().map(Percentiles::name).collect(Collectors.joining(" "));
    }
}
