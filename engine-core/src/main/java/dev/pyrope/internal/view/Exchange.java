package dev.pyrope.internal.view;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Session;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Replaces a value if a condition holds, and reports what was there. Null stands for an absent key throughout. */
final class Exchange implements Modifier {
    enum Mode {
        /** Always, dropping the expiry and the ETag as an upsert does. */
        OVERWRITE,
        /** If the key exists, keeping its expiry and ETag. */
        IF_PRESENT,
        /** If the value is the expected one, keeping its expiry and ETag. */
        IF_EXPECTED
    }

    private Mode mode = Mode.OVERWRITE;
    private byte @Nullable [] expected;
    private byte @Nullable [] next;
    private byte @Nullable [] found;

    /** Returns the value that was found, whether or not it was replaced. */
    byte @Nullable [] run(Session session, Slice key, Mode mode, byte @Nullable [] expected, byte @Nullable [] next) {
        this.mode = mode;
        this.expected = expected;
        this.next = next;
        try {
            session.modify(key, this);
            return found;
        } finally {
            this.expected = null;
            this.next = null;
            found = null;
        }
    }

    @Override
    public boolean needsInitial(Shape shape) {
        if (!accepts(null) || next == null) {
            return false;
        }
        shape.length(next.length);
        return true;
    }

    @Override
    public void initial(MutableValue value) {
        value.putBytes(0, Objects.requireNonNull(next), 0, value.length());
    }

    @Override
    public boolean inPlace(MutableValue value) {
        if (!accepts(value.toByteArray())) {
            return true;
        }
        if (next == null || !value.tryResize(next.length)) {
            return false;
        }
        initial(value);
        if (mode == Mode.OVERWRITE) {
            value.trySetExpiresAt(Value.NO_EXPIRY);
            value.trySetEtag(Value.NO_ETAG);
        }
        return true;
    }

    @Override
    public boolean needsCopy(Value old, Shape shape) {
        if (!accepts(old.toByteArray())) {
            return false;
        }
        if (next == null) {
            shape.delete();
        } else if (mode == Mode.OVERWRITE) {
            shape.length(next.length).expiresAt(Value.NO_EXPIRY).etag(Value.NO_ETAG);
        } else {
            shape.length(next.length);
        }
        return true;
    }

    @Override
    public void copy(Value old, MutableValue value) {
        initial(value);
    }

    private boolean accepts(byte @Nullable [] current) {
        found = current;
        return switch (mode) {
            case OVERWRITE -> true;
            case IF_PRESENT -> current != null;
            case IF_EXPECTED -> Arrays.equals(current, expected);
        };
    }
}
