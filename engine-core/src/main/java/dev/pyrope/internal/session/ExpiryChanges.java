package dev.pyrope.internal.session;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Shape;
import dev.pyrope.Value;
import dev.pyrope.internal.keyspace.Contents;
import java.util.function.LongUnaryOperator;

/** Changes the expiry of the loaded key, whatever it holds. */
final class ExpiryChanges implements Modifier {
    private final Reads reads;
    private final Modifications modifications;
    private final ObjectWrites objects;

    private LongUnaryOperator change = LongUnaryOperator.identity();
    private boolean exists;
    private boolean isObject;
    private long footprint;

    ExpiryChanges(Reads reads, Modifications modifications, ObjectWrites objects) {
        this.reads = reads;
        this.modifications = modifications;
        this.objects = objects;
    }

    boolean run(Contents contents, LongUnaryOperator change) {
        this.change = change;
        do {
            isObject = false;
            exists = true;
            modifications.modify(contents, this);
        } while (isObject
                && !objects.withObject(
                        contents,
                        ObjectRoom.Purpose.toRewrite(footprint),
                        type -> objects.changeExpiry(contents, type, change)));
        return exists;
    }

    @Override
    public boolean needsInitial(Shape shape) {
        exists = false;
        return false;
    }

    @Override
    public boolean inPlace(MutableValue value) {
        long expiresAt = change.applyAsLong(value.expiresAt());
        return expiresAt == value.expiresAt() || (!reads.hasExpired(expiresAt) && value.trySetExpiresAt(expiresAt));
    }

    @Override
    public boolean needsCopy(Value old, Shape shape) {
        isObject = old.type() != null;
        footprint = old.footprint();
        long expiresAt = change.applyAsLong(old.expiresAt());
        if (expiresAt == old.expiresAt()) {
            isObject = false;
            return false;
        }
        if (reads.hasExpired(expiresAt)) {
            isObject = false;
            shape.delete();
        }
        shape.expiresAt(expiresAt);
        return !isObject;
    }

    @Override
    public void copy(Value old, MutableValue value) {
        value.putBytes(0, old, 0, old.length());
    }
}
