package dev.pyrope.simulation;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Session;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.Writer;
import dev.pyrope.simulation.State.Place;
import java.util.Arrays;
import java.util.Objects;

/** One operation on one key, which checks all that it is shown. Null stands for an absent key. */
record Edit(Method method, Place place, Item old, Item next) implements Modifier {
    enum Method {
        READ,
        DELETE,
        UPSERT,
        WRITE,
        /** Stays in place where the record allows, and writes only the bytes that change. */
        MODIFY,
        /** The same, but throws once it has written in place, which must be kept and logged all the same. */
        MODIFY_AND_THROW
    }

    private static final class Abandoned extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    void run(Session session, Slice key) {
        switch (method) {
            case READ -> check(session.read(key, value -> check(Item.of(value), old)), old != null);
            case DELETE -> check(session.delete(key), old != null);
            case UPSERT -> session.upsert(key, Slice.of(next.bytes()), next.expiresAt());
            case WRITE ->
                session.upsert(key, new Writer() {
                    @Override
                    public void shape(Shape shape) {
                        describe(shape);
                    }

                    @Override
                    public void initial(MutableValue value) {
                        Edit.this.initial(value);
                    }
                });
            case MODIFY, MODIFY_AND_THROW -> {
                try {
                    session.modify(key, this);
                } catch (Abandoned e) {
                    check(method, Method.MODIFY_AND_THROW);
                }
            }
        }
    }

    @Override
    public boolean needsInitial(Shape shape) {
        check(null, old);
        describe(shape);
        return true;
    }

    @Override
    public void initial(MutableValue value) {
        value.putBytes(0, Slice.of(next.bytes()));
    }

    @Override
    public boolean inPlace(MutableValue value) {
        check(Item.of(value), old);
        if (next == null || !tryReshape(value)) {
            return false;
        }
        writeDifferences(value);
        if (method == Method.MODIFY_AND_THROW) {
            throw new Abandoned();
        }
        return true;
    }

    @Override
    public boolean needsCopy(Value value, Shape shape) {
        check(Item.of(value), old);
        describe(shape);
        return true;
    }

    @Override
    public void copy(Value previous, MutableValue value) {
        value.putBytes(0, previous, 0, Math.min(previous.length(), value.length()));
        writeDifferences(value);
    }

    @Override
    public void after(Value value) {
        check(Item.of(value), next);
    }

    private void describe(Shape shape) {
        if (next == null) {
            shape.delete();
        } else {
            next.describe(shape);
        }
    }

    /** Only one step may need room, or the second could fail after the first had changed the record. */
    private boolean tryReshape(MutableValue value) {
        boolean addsExpiry = !old.expires() && next.expires();
        boolean addsEtag = old.etag() == Value.NO_ETAG && next.etag() != Value.NO_ETAG;
        if ((addsExpiry || addsEtag) && ((addsExpiry && addsEtag) || next.length() != old.length())) {
            return false;
        }
        return (next.length() == old.length() || value.tryResize(next.length()))
                && (!addsEtag || value.trySetEtag(next.etag()))
                && (next.expiresAt() == old.expiresAt() || value.trySetExpiresAt(next.expiresAt()))
                && (next.etag() == value.etag() || value.trySetEtag(next.etag()));
    }

    /** Each way of writing has to tell the operation log of its range. */
    private void writeDifferences(MutableValue value) {
        byte[] wanted = next.bytes();
        byte[] found = value.toByteArray();
        int first = Arrays.mismatch(found, wanted);
        if (first < 0) {
            return;
        }
        int end = wanted.length;
        while (found[end - 1] == wanted[end - 1]) {
            end--;
        }
        switch (end - first) {
            case 1 -> value.putByte(first, wanted[first]);
            case Integer.BYTES ->
                value.putInt(first, Integer.reverseBytes(next.content().getInt(first)));
            case Long.BYTES ->
                value.putLong(first, Long.reverseBytes(next.content().getLong(first)));
            default -> {
                int middle = (first + end) / 2;
                value.putBytes(middle, wanted, middle, end - middle);
                value.putBytes(first, wanted, first, middle - first);
            }
        }
    }

    private void check(Object found, Object expected) {
        if (!Objects.equals(found, expected)) {
            throw new AssertionError(this + " found " + found + ", not " + expected);
        }
    }
}
