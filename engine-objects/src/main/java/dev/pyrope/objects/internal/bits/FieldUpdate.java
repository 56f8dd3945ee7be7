package dev.pyrope.objects.internal.bits;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Shape;
import dev.pyrope.Value;
import dev.pyrope.objects.BitField;
import java.util.function.LongUnaryOperator;

/** Changes one field of a value. If the field is there already and stays the same, the key is left alone. */
public final class FieldUpdate implements Modifier {
    private final BitField field;
    private final LongUnaryOperator function;
    private long before;
    private long after;

    public FieldUpdate(BitField field, LongUnaryOperator function) {
        this.field = field;
        this.function = function;
    }

    public long before() {
        return before;
    }

    @Override
    public boolean needsInitial(Shape shape) {
        plan(0);
        shape.length(field.bytesNeeded());
        return true;
    }

    @Override
    public void initial(MutableValue value) {
        field.set(value, after);
    }

    @Override
    public boolean inPlace(MutableValue value) {
        plan(field.get(value));
        if (value.length() < field.bytesNeeded() && !value.tryResize(field.bytesNeeded())) {
            return false;
        }
        field.set(value, after);
        return true;
    }

    @Override
    public boolean needsCopy(Value old, Shape shape) {
        plan(field.get(old));
        shape.length(Math.max(old.length(), field.bytesNeeded()));
        return old.length() < field.bytesNeeded() || (before ^ after) << (Long.SIZE - field.width()) != 0;
    }

    @Override
    public void copy(Value old, MutableValue value) {
        value.putBytes(0, old, 0, old.length());
        field.set(value, after);
    }

    private void plan(long present) {
        before = present;
        after = function.applyAsLong(present);
    }
}
