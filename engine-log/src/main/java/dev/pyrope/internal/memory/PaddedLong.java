package dev.pyrope.internal.memory;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** An atomic number that has its cache line to itself, so that writing it slows no reader of a neighbour. */
public final class PaddedLong {
    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(long[].class);
    private static final int MIDDLE = 8;

    private final long[] cells = new long[2 * MIDDLE];

    public PaddedLong(long initial) {
        cells[MIDDLE] = initial;
    }

    public long getVolatile() {
        return (long) CELL.getVolatile(cells, MIDDLE);
    }

    public void setVolatile(long value) {
        CELL.setVolatile(cells, MIDDLE, value);
    }

    public void setRelease(long value) {
        CELL.setRelease(cells, MIDDLE, value);
    }

    public long getAndSet(long value) {
        return (long) CELL.getAndSet(cells, MIDDLE, value);
    }

    public boolean compareAndSet(long expected, long updated) {
        return CELL.compareAndSet(cells, MIDDLE, expected, updated);
    }
}
