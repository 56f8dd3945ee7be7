package dev.pyrope.internal.memory;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** An atomic number that has its cache line to itself, so that writing it slows no reader of a neighbour. */
@SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"}) // the JVM lays fields of one type out in order
public final class PaddedLong {
    private static final VarHandle VALUE;

    static {
        try {
            VALUE = MethodHandles.lookup().findVarHandle(PaddedLong.class, "value", long.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    private long before1, before2, before3, before4, before5, before6, before7;
    private volatile long value;
    private long after1, after2, after3, after4, after5, after6, after7;

    public PaddedLong(long initial) {
        value = initial;
    }

    public long getVolatile() {
        return value;
    }

    public void setVolatile(long updated) {
        value = updated;
    }

    public void setRelease(long updated) {
        VALUE.setRelease(this, updated);
    }

    public long getAndSet(long updated) {
        return (long) VALUE.getAndSet(this, updated);
    }

    public boolean compareAndSet(long expected, long updated) {
        return VALUE.compareAndSet(this, expected, updated);
    }
}
