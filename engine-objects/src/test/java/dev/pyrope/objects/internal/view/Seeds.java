package dev.pyrope.objects.internal.view;

import java.util.Random;

/** The randomness of a property test, which {@code -Dseed} repeats. */
public final class Seeds {
    private Seeds() {}

    public static Random random(String test) {
        long seed = Long.getLong("seed", new Random().nextLong());
        System.out.println(test + ": -Dseed=" + seed);
        return new Random(seed);
    }
}
