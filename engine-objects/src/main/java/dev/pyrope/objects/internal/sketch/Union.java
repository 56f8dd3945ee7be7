package dev.pyrope.objects.internal.sketch;

import dev.pyrope.Reader;
import dev.pyrope.Value;
import java.util.Arrays;

/** The highest rank of each register, over the sketches that it has read. */
public final class Union implements Reader {
    private final byte[] ranks = new byte[Header.REGISTERS];
    private boolean hasDense;

    @Override
    public void read(Value value) {
        if (Header.isDense(value)) {
            hasDense = true;
            Dense.raise(ranks, value.toByteArray());
        } else {
            new Sparse(value).raise(ranks);
        }
    }

    public long estimate() {
        return Estimator.estimate(ranks);
    }

    boolean hasDense() {
        return hasDense;
    }

    /** An {@link Observation} for each register that is not zero, in order. */
    int[] observations() {
        int[] observations = new int[ranks.length];
        int count = 0;
        for (int register = 0; register < ranks.length; register++) {
            if (ranks[register] != 0) {
                observations[count++] = Observation.of(register, ranks[register]);
            }
        }
        return Arrays.copyOf(observations, count);
    }
}
