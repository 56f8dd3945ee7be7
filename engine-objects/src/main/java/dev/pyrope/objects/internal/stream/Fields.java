package dev.pyrope.objects.internal.stream;

import dev.pyrope.Slice;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/** One entry's fields and values after another's, in the same slices. A visitor can't change the list. */
final class Fields extends AbstractList<Slice> implements RandomAccess {
    private static final byte[] NOTHING = {};

    private final List<Slice> slices = new ArrayList<>();
    private int size;

    void reset() {
        size = 0;
    }

    /** Empties the slices, so that one which a visitor has kept doesn't show bytes that have moved. */
    void forget() {
        slices.forEach(slice -> slice.wrap(NOTHING));
    }

    /** Adds a slice, for the caller to aim. */
    Slice extend() {
        if (size == slices.size()) {
            slices.add(new Slice());
        }
        return slices.get(size++);
    }

    @Override
    public Slice get(int index) {
        return slices.get(Objects.checkIndex(index, size));
    }

    @Override
    public int size() {
        return size;
    }
}
