package dev.pyrope.objects.internal.sketch;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import java.util.List;

/**
 * Raises registers of a sketch. A dense one is changed where it lies. A sparse one is changed in a working copy, which
 * settles its new length and form before the store is asked for room.
 */
public final class SketchUpdate implements Modifier {
    private static final byte[] STAYS_DENSE = {};

    private final int[] observations;
    private final int sparseLimit;
    private final boolean wantsDense;
    private final boolean alwaysWrites;

    /** The new value of a sketch that was sparse: its first {@code length} bytes. */
    private byte[] successor = STAYS_DENSE;

    private int length;
    private int changedFrom;

    private SketchUpdate(int[] observations, int sparseLimit, boolean wantsDense, boolean alwaysWrites) {
        this.observations = observations;
        this.sparseLimit = sparseLimit;
        this.wantsDense = wantsDense;
        this.alwaysWrites = alwaysWrites;
    }

    /** The elements are hashed here, before the key is locked. */
    public static SketchUpdate adding(List<Slice> elements, int sparseLimit) {
        int[] observations = new int[elements.size()];
        int count = 0;
        for (Slice element : elements) {
            observations[count++] = Observation.of(element);
        }
        return new SketchUpdate(observations, sparseLimit, false, false);
    }

    /** The result is dense if any part of the union is, and its estimate is stale even if no register rose. */
    public static SketchUpdate merging(Union union, int sparseLimit) {
        return new SketchUpdate(union.observations(), sparseLimit, union.hasDense(), true);
    }

    @Override
    public boolean needsInitial(Shape shape) {
        plan(new Sparse());
        shape.length(length);
        return true;
    }

    @Override
    public void initial(MutableValue value) {
        write(value);
    }

    @Override
    public boolean inPlace(MutableValue value) {
        if (!plan(value)) {
            return true;
        }
        if (!value.tryResize(length)) {
            return false;
        }
        write(value);
        return true;
    }

    @Override
    public boolean needsCopy(Value old, Shape shape) {
        boolean changes = plan(old);
        shape.length(length);
        return changes;
    }

    @Override
    public void copy(Value old, MutableValue value) {
        value.putBytes(0, old, 0, changedFrom);
        write(value);
    }

    /** Returns whether there is anything to write. */
    private boolean plan(Value old) {
        if (!Header.isDense(old)) {
            plan(new Sparse(old));
            return alwaysWrites || changedFrom < length;
        }
        successor = STAYS_DENSE;
        length = Dense.LENGTH;
        changedFrom = length;
        for (int observation : observations) {
            if (raises(old, observation)) {
                return true;
            }
        }
        return alwaysWrites;
    }

    private void plan(Sparse sparse) {
        int done = 0;
        while (!wantsDense && done < observations.length && tryRaise(sparse, observations[done])) {
            done++;
        }
        if (wantsDense || done < observations.length) {
            planDense(sparse);
        } else {
            successor = sparse.bytes();
            length = sparse.length();
            changedFrom = sparse.changedFrom();
        }
    }

    private boolean tryRaise(Sparse sparse, int observation) {
        return sparse.tryRaise(Observation.register(observation), Observation.rank(observation), sparseLimit);
    }

    private void planDense(Sparse sparse) {
        byte[] ranks = new byte[Header.REGISTERS];
        sparse.raise(ranks);
        for (int observation : observations) {
            int register = Observation.register(observation);
            ranks[register] = (byte) Math.max(ranks[register], Observation.rank(observation));
        }
        successor = Header.startDense(sparse.bytes());
        Dense.pack(ranks, successor);
        length = Dense.LENGTH;
        changedFrom = 0;
    }

    private void write(MutableValue value) {
        if (successor.length > 0) {
            value.putBytes(changedFrom, successor, changedFrom, length - changedFrom);
        } else {
            for (int observation : observations) {
                if (raises(value, observation)) {
                    Dense.set(value, Observation.register(observation), Observation.rank(observation));
                }
            }
        }
        Header.markStale(value);
    }

    private static boolean raises(Value dense, int observation) {
        return Observation.rank(observation) > Dense.get(dense, Observation.register(observation));
    }
}
