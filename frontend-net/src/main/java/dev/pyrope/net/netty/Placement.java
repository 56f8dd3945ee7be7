package dev.pyrope.net.netty;

import dev.pyrope.net.Limits;
import java.util.List;

/** Gives each new connection its loop: the first while that has few, and otherwise the one that has fewest. */
final class Placement {
    private final List<Loop> loops;
    private final Limits limits;

    /** Guarded by this. */
    private final int[] counts;

    /** The list has all the loops by the time that a connection arrives. */
    Placement(List<Loop> loops, int count, Limits limits) {
        this.loops = loops;
        this.limits = limits;
        counts = new int[count];
    }

    /** The connection counts until it is {@linkplain #giveBack given back}. */
    synchronized Loop take() {
        int chosen = 0;
        if (counts[0] >= limits.connectionsTogether()) {
            for (int loop = 1; loop < counts.length; loop++) {
                chosen = counts[loop] < counts[chosen] ? loop : chosen;
            }
        }
        counts[chosen]++;
        return loops.get(chosen);
    }

    synchronized void giveBack(Loop loop) {
        counts[loops.indexOf(loop)]--;
    }
}
