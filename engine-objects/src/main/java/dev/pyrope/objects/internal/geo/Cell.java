package dev.pyrope.objects.internal.geo;

/**
 * A cell of the grid, counted from the south-west. A score holds the bits of a finest cell's column in its odd places,
 * and those of its row in the even ones. So the scores within any coarser cell are one unbroken range.
 */
public record Cell(long column, long row, int level) {
    public static final int FINEST = 26;

    private static final String GEOHASH_DIGITS = "0123456789bcdefghjkmnpqrstuvwxyz";

    /** Mask <i>n</i> has alternate runs of 2<sup>n</sup> ones and zeros. */
    private static final long[] RUNS = {
        0x5555555555555555L,
        0x3333333333333333L,
        0x0f0f0f0f0f0f0f0fL,
        0x00ff00ff00ff00ffL,
        0x0000ffff0000ffffL,
        0x00000000ffffffffL
    };

    public static Cell at(double longitude, double latitude, int level) {
        return new Cell(Axis.LONGITUDE.strip(longitude, level), Axis.LATITUDE.strip(latitude, level), level);
    }

    /** Reads the score as an unsigned integer of 64 bits, and as 0 if it is greater than any. */
    public static Cell ofScore(double score) {
        long bits = score < 0x1p63 ? (long) score : score < 0x1p64 ? (long) (score - 0x1p64) : 0;
        return new Cell(gather(bits >>> 1), gather(bits), FINEST);
    }

    public static String geohash(double longitude, double latitude) {
        long bits = interleave(Axis.LONGITUDE.strip(longitude, FINEST), Axis.FULL_LATITUDE.strip(latitude, FINEST));
        StringBuilder text = new StringBuilder();
        for (int shift = 2 * FINEST - 5; shift >= 0; shift -= 5) {
            text.append(GEOHASH_DIGITS.charAt((int) (bits >>> shift) & 31));
        }
        return text.append('0').toString();
    }

    public double longitude() {
        return Axis.LONGITUDE.middle(column, level);
    }

    public double latitude() {
        return Axis.LATITUDE.middle(row, level);
    }

    public double firstScore() {
        return score(interleave(column, row));
    }

    /** The first score past this cell. */
    double endScore() {
        return score(interleave(column, row) + 1);
    }

    /** The cell so many to the east and north. The grid wraps around at its edges. */
    Cell moved(int east, int north) {
        return new Cell(moved(column, east), moved(row, north), level);
    }

    double west() {
        return Axis.LONGITUDE.edge(column, level);
    }

    double east() {
        return Axis.LONGITUDE.edge(column + 1, level);
    }

    double south() {
        return Axis.LATITUDE.edge(row, level);
    }

    double north() {
        return Axis.LATITUDE.edge(row + 1, level);
    }

    private long moved(long strip, int steps) {
        return steps == 0 ? strip : (strip + steps) & ((1L << level) - 1);
    }

    private double score(long bits) {
        return (double) (bits << (2 * (FINEST - level)));
    }

    private static long interleave(long column, long row) {
        return (spread(column) << 1) | spread(row);
    }

    /** Moves the low 32 bits to the even places. */
    private static long spread(long strip) {
        long bits = strip;
        for (int round = RUNS.length - 2; round >= 0; round--) {
            bits = (bits | (bits << (1 << round))) & RUNS[round];
        }
        return bits;
    }

    /** Undoes {@link #spread}. */
    private static long gather(long interleaved) {
        long bits = interleaved & RUNS[0];
        for (int round = 0; round < RUNS.length - 1; round++) {
            bits = (bits | (bits >>> (1 << round))) & RUNS[round + 1];
        }
        return bits;
    }
}
