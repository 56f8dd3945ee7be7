package dev.pyrope.resp.text;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A longest common subsequence of two strings. The usual table of lengths is kept one row at a time; the way back
 * through it needs only one bit for each cell.
 */
public final class Subsequence {
    /** Bytes that are adjacent in both strings, starting at these indexes. */
    public record Match(int first, int second, int length) {}

    private final byte[] first;
    private final List<Match> matches = new ArrayList<>();
    private int length;

    /** The product of the lengths must fit in an int. */
    public Subsequence(byte[] first, byte[] second) {
        this.first = first;
        if (first.length > 0 && second.length > 0) {
            trace(second, fill(second));
        }
    }

    public int length() {
        return length;
    }

    /** The matches, from the strings' ends to their starts. */
    public List<Match> matches() {
        return matches;
    }

    public byte[] bytes() {
        byte[] bytes = new byte[length];
        int end = length;
        for (Match match : matches) {
            end -= match.length();
            System.arraycopy(first, match.first(), bytes, end, match.length());
        }
        return bytes;
    }

    /** Marks the cells where it is strictly better to drop a byte of the first string. Ties go as they do in Redis. */
    private BitSet fill(byte[] second) {
        BitSet dropsFirst = new BitSet(Math.multiplyExact(first.length, second.length));
        char[] row = new char[second.length]; // a length is at most the square root of the number of cells
        for (int i = 0; i < first.length; i++) {
            int diagonal = 0;
            int left = 0;
            for (int j = 0; j < second.length; j++) {
                int above = row[j];
                if (first[i] == second[j]) {
                    left = diagonal + 1;
                } else if (above > left) {
                    left = above;
                    dropsFirst.set(i * second.length + j);
                }
                row[j] = (char) left;
                diagonal = above;
            }
        }
        return dropsFirst;
    }

    private void trace(byte[] second, BitSet dropsFirst) {
        int i = first.length - 1;
        int j = second.length - 1;
        while (i >= 0 && j >= 0) {
            int run = 0;
            while (run <= Math.min(i, j) && first[i - run] == second[j - run]) {
                run++;
            }
            if (run > 0) {
                i -= run;
                j -= run;
                length += run;
                matches.add(new Match(i + 1, j + 1, run));
            } else if (dropsFirst.get(i * second.length + j)) {
                i--;
            } else {
                j--;
            }
        }
    }
}
