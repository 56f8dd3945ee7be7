package dev.pyrope.server.startup;

import java.util.Comparator;
import java.util.stream.Stream;

/** Finds what a mistyped name was meant to be. */
public final class Spelling {
    private Spelling() {}

    /** The name that is the fewest edits away. Completing a name counts as more than one edit and less than two. */
    public static String nearest(String typed, Stream<String> names) {
        return names.min(Comparator.comparingDouble(
                        name -> name.startsWith(typed) ? Math.min(1.5, edits(typed, name)) : edits(typed, name)))
                .orElseThrow();
    }

    /** Counts insertions, deletions, replacements and swaps of neighbours. */
    private static int edits(String from, String to) {
        int[] beforeLast = {};
        int[] last = {};
        for (int i = 0; i <= from.length(); i++) {
            int[] row = new int[to.length() + 1];
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    row[j] = i + j;
                    continue;
                }
                int replace = last[j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                row[j] = Math.min(replace, Math.min(last[j], row[j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
                }
            }
            beforeLast = last;
            last = row;
        }
        return last[to.length()];
    }
}
