package dev.pyrope.testing;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Shape;

/** Adds to a counter of eight bytes, which starts at zero. */
public record Add(long amount) implements Modifier {
    @Override
    public boolean needsInitial(Shape shape) {
        shape.length(Long.BYTES);
        return true;
    }

    @Override
    public boolean inPlace(MutableValue value) {
        value.putLong(0, value.getLong(0) + amount);
        return true;
    }
}
