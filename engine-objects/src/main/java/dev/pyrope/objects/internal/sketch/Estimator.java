package dev.pyrope.objects.internal.sketch;

/**
 * Otmar Ertl's improved estimator for HyperLogLog. It corrects the harmonic mean for the registers that are still zero
 * and for those that are full, so it needs neither a table of biases nor another method for small counts.
 */
final class Estimator {
    /** 1 / (2 ln 2). */
    private static final double ALPHA = 0.7213475204444817;

    private Estimator() {}

    static long estimate(byte[] ranks) {
        int[] histogram = new int[1 << Dense.RANK_BITS];
        for (byte rank : ranks) {
            histogram[rank]++;
        }
        double registers = ranks.length;
        double sum = registers * tau(1 - histogram[Observation.MAX_RANK] / registers);
        for (int rank = Observation.MAX_RANK - 1; rank > 0; rank--) {
            sum = (sum + histogram[rank]) / 2;
        }
        sum += registers * sigma(histogram[0] / registers);
        return Math.round(ALPHA * registers * registers / sum);
    }

    /** x + the sum of x^(2^k) 2^(k-1) for k from 1, where x is the share of the registers that are zero. */
    private static double sigma(double share) {
        if (share == 1) {
            return Double.POSITIVE_INFINITY;
        }
        double sum = share;
        double weight = 1;
        for (double power = share * share; sum + power * weight != sum; power *= power) {
            sum += power * weight;
            weight *= 2;
        }
        return sum;
    }

    /** A third of 1 - x - the sum of (1 - x^(2^-k))^2 2^-k for k from 1, where x is the share that are not full. */
    private static double tau(double share) {
        if (share == 0 || share == 1) {
            return 0;
        }
        double sum = 1 - share;
        double root = share;
        for (double weight = 0.5, last = 1; sum != last; weight /= 2) {
            last = sum;
            root = Math.sqrt(root);
            sum -= (1 - root) * (1 - root) * weight;
        }
        return sum / 3;
    }
}
