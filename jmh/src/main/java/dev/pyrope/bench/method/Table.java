package dev.pyrope.bench.method;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Results as aligned Markdown: a column of labels, then columns of figures. */
public final class Table {
    public static final double MIB = 1 << 20;

    private final List<List<String>> rows = new ArrayList<>();

    public Table(List<String> headings) {
        rows.add(headings);
    }

    public void add(List<String> cells) {
        rows.add(cells);
    }

    public static String figure(double number, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", number);
    }

    /** A dash where either side is too small to have been measured. */
    public static String ratio(double figure, double base) {
        return figure > 0 && base > 0 ? figure(figure / base, 2) + "x" : "-";
    }

    public void print(PrintWriter out) {
        int[] widths = IntStream.range(0, rows.get(0).size()).map(this::width).toArray();
        out.println(line(rows.get(0), widths));
        out.println(line(
                IntStream.range(0, widths.length)
                        .mapToObj(column -> "-".repeat(widths[column] - 1) + (column == 0 ? "-" : ":"))
                        .toList(),
                widths));
        rows.stream().skip(1).forEach(row -> out.println(line(row, widths)));
    }

    private int width(int column) {
        return rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow();
    }

    private static String line(List<String> cells, int[] widths) {
        StringBuilder line = new StringBuilder("|");
        for (int column = 0; column < widths.length; column++) {
            String cell = cells.get(column);
            String padding = " ".repeat(widths[column] - cell.length());
            line.append(' ')
                    .append(column == 0 ? cell + padding : padding + cell)
                    .append(" |");
        }
        return line.toString();
    }
}
