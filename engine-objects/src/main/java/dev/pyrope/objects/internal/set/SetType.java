package dev.pyrope.objects.internal.set;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.objects.SetValue;
import dev.pyrope.objects.internal.table.Dictionary;
import dev.pyrope.objects.internal.table.Operation;
import dev.pyrope.objects.internal.view.Loan;
import dev.pyrope.objects.internal.view.ViewedType;

/** A set is a {@link Dictionary}, and is serialized as one. */
public final class SetType extends ViewedType<Dictionary, SetValue> {
    @Override
    public String name() {
        return "set";
    }

    @Override
    protected SetValue view(Loan<Dictionary> loan) {
        return new SetView(loan);
    }

    @Override
    public Dictionary create() {
        return Dictionary.create(false);
    }

    @Override
    public void operate(Dictionary set, ByteSource source) {
        int operation = source.getByte();
        switch (operation) {
            case Operation.PUT -> set.put(source.getSlice(), Dictionary.NO_VALUE);
            case Operation.REMOVE -> set.entries().remove(source.getSlice());
            case Operation.CLEAR -> set.clear();
            case Operation.EXPAND -> set.expand(source.getLong());
            default -> throw Operation.unknown(operation);
        }
    }

    @Override
    public void serialize(Dictionary set, ByteSink target) {
        set.serialize(target);
    }

    @Override
    public Dictionary deserialize(ByteSource source) {
        return Dictionary.deserialize(false, source);
    }

    @Override
    public long size(Dictionary set) {
        return set.heapSize();
    }

    @Override
    public boolean isEmpty(Dictionary set) {
        return set.entries().size() == 0;
    }
}
