package dev.pyrope.objects.internal.set;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.objects.SetValue;
import dev.pyrope.objects.internal.view.Loan;
import dev.pyrope.objects.internal.view.ViewedType;

public final class SetType extends ViewedType<Object, SetValue> {
    @Override
    public String name() {
        return "set";
    }

    @Override
    protected SetValue view(Loan<Object> loan) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Object create() {
        throw new UnsupportedOperationException();
    }

    @Override
    public void operate(Object o, ByteSource s) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void serialize(Object o, ByteSink s) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Object deserialize(ByteSource s) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long size(Object o) {
        throw new UnsupportedOperationException();
    }
}
