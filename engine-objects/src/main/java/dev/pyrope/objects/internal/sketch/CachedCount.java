package dev.pyrope.objects.internal.sketch;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Session;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.StorageException;
import dev.pyrope.StoreFullException;
import dev.pyrope.Value;

/** A sketch's estimate, which is taken from its header, or worked out and left there. */
public final class CachedCount implements Modifier {
    private long count;

    private CachedCount() {}

    public static long of(Session session, Slice key) {
        CachedCount cached = new CachedCount();
        session.read(key, cached::look);
        if (cached.count < 0) {
            try {
                session.modify(key, cached);
            } catch (StoreFullException | StorageException refused) {
                cached.count = 0; // a store that takes no writes can still count
                session.read(key, cached::refresh);
            }
        }
        return cached.count;
    }

    @Override
    public boolean needsInitial(Shape shape) {
        count = 0;
        return false;
    }

    @Override
    public boolean inPlace(MutableValue value) {
        if (refresh(value)) {
            Header.estimate(value, count);
        }
        return true;
    }

    @Override
    public boolean needsCopy(Value old, Shape shape) {
        return refresh(old);
    }

    @Override
    public void copy(Value old, MutableValue value) {
        value.putBytes(0, old, 0, old.length());
        Header.estimate(value, count);
    }

    private void look(Value value) {
        Header.check(value);
        count = Header.estimate(value);
    }

    /** Finds the count, and returns whether the header lacks it. */
    private boolean refresh(Value value) {
        look(value);
        if (count >= 0) {
            return false;
        }
        Union union = new Union();
        union.read(value);
        count = union.estimate();
        return true;
    }
}
