package dev.pyrope.internal.view;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Session;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.Value;

/** Sets or removes the expiry of a key that exists. */
final class ExpiryChange implements Modifier {
    enum Found {
        NO_KEY,
        NO_EXPIRY,
        EXPIRY
    }

    private long expiresAt;
    private Found found = Found.NO_KEY;

    Found run(Session session, Slice key, long expiresAt) {
        this.expiresAt = expiresAt;
        if (session instanceof StoreSession anyType) {
            found = anyType.changeExpiry(key, this::replace) ? found : Found.NO_KEY;
        } else {
            session.modify(key, this);
        }
        return found;
    }

    @Override
    public boolean needsInitial(Shape shape) {
        found = Found.NO_KEY;
        return false;
    }

    @Override
    public boolean inPlace(MutableValue value) {
        return !differs(value) || value.trySetExpiresAt(expiresAt);
    }

    @Override
    public boolean needsCopy(Value old, Shape shape) {
        shape.expiresAt(expiresAt);
        return differs(old);
    }

    @Override
    public void copy(Value old, MutableValue value) {
        value.putBytes(0, old, 0, old.length());
    }

    private boolean differs(Value value) {
        return replace(value.expiresAt()) != value.expiresAt();
    }

    private long replace(long old) {
        found = old == Value.NO_EXPIRY ? Found.NO_EXPIRY : Found.EXPIRY;
        return expiresAt;
    }
}
