package dev.pyrope.bench.method;

import java.util.SplittableRandom;

/** A fixed trace of key numbers, in which the key of rank r has a share of about 1 / r^0.99. Hot keys are not neighbours. */
public final class Zipf {
    private static final double SKEW = 0.99;

    /** A prime above any count of keys, so that multiplying by it shuffles them. */
    private static final long SCATTER = 2_147_483_647;

    private Zipf() {}

    /** Inverts the continuous power law. */
    public static int[] trace(int keys, int length) {
        double rise = 1 - SKEW;
        double range = Math.pow(keys + 1.0, rise) - 1;
        return new SplittableRandom(keys)
                .doubles(length)
                .mapToLong(share -> (long) Math.pow(1 + share * range, 1 / rise) - 1)
                .mapToInt(rank -> (int) (rank * SCATTER % keys))
                .toArray();
    }
}
