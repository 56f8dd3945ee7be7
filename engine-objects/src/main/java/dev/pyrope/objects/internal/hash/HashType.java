package dev.pyrope.objects.internal.hash;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.objects.HashValue;
import dev.pyrope.objects.internal.table.Operation;
import dev.pyrope.objects.internal.view.Loan;
import dev.pyrope.objects.internal.view.ViewedType;

/** Stores a {@link Hash}, and repeats what a {@link HashView} logged. */
public final class HashType extends ViewedType<Hash, HashValue> {
    @Override
    public String name() {
        return "hash";
    }

    @Override
    protected HashValue view(Loan<Hash> loan) {
        return new HashView(loan);
    }

    @Override
    public Hash create() {
        return new Hash();
    }

    @Override
    public void operate(Hash hash, ByteSource source) {
        int operation = source.getByte();
        switch (operation) {
            case Operation.PUT -> hash.fields().put(source.getSlice(), source.getSlice());
            case Operation.REMOVE -> hash.entries().remove(source.getSlice());
            case Operation.CLEAR -> hash.clear();
            case Operation.EXPAND -> hash.fields().expand(source.getLong());
            case Operation.EXPIRY -> hash.setExpiry(source.getSlice(), source.getNumber());
            default -> throw Operation.unknown(operation);
        }
    }

    @Override
    public void serialize(Hash hash, ByteSink target) {
        hash.serialize(target);
    }

    @Override
    public Hash deserialize(ByteSource source) {
        return Hash.deserialize(source);
    }

    @Override
    public long size(Hash hash) {
        return hash.heapSize();
    }

    @Override
    public boolean isEmpty(Hash hash) {
        return hash.entries().size() == 0;
    }

    @Override
    public long lastsUntil(Hash hash) {
        return hash.lastsUntil();
    }
}
