package dev.pyrope.resp.commands.string;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Shape;
import dev.pyrope.Value;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.wire.Reply;
import org.jspecify.annotations.Nullable;

/**
 * A command's atomic change to one string. It decides once, in {@link #plan}, whichever of the {@link Modifier}'s steps the
 * store takes: creation, an update in place, or a copy.
 *
 * <p>If the key has an ETag, a change to its bytes moves that on, so that nobody takes the new value for the old.
 */
public abstract class Edit implements Modifier {
    protected final Call call;

    private int mark;
    private int length;
    private long expiresAt;
    private long etag;
    private boolean keepsBytes;
    private boolean deletes;
    private boolean found;

    public Edit(Call call) {
        this.call = call;
    }

    /**
     * Looks at the old value, or null, and writes the reply. Describes a change with the methods below and returns true,
     * or returns false to leave the key alone. It may run several times; only the last reply is kept.
     */
    protected abstract boolean plan(@Nullable Value old, Reply reply);

    /** Writes the bytes that change. */
    protected void fill(MutableValue value) {}

    /** Whether {@link #plan} is shown a collection, which it may only replace or delete. If not, that is an error. */
    protected boolean takesAnyType() {
        return false;
    }

    /** Edits the key that is the command's first argument, and returns whether it changed. */
    public final boolean apply() {
        mark = call.reply().mark();
        return call.session().modify(call.key(1), this);
    }

    /** Like {@link #apply()}, and announces a change as this event of a string. */
    public final void apply(String event) {
        if (apply()) {
            call.announce(Event.STRING, event, 1);
        }
    }

    /** Like {@link #apply()}, and counts a hit or a miss, even if the command then fails. */
    final boolean applyAsLookup() {
        found = false;
        try {
            return apply();
        } finally {
            call.countLookup(found);
        }
    }

    /** The value keeps its bytes, and is padded with zeros to this length. */
    public final void extend(int length) {
        this.length = length;
        etag = etag == Value.NO_ETAG ? Value.NO_ETAG : following(etag);
    }

    /** The value has this length, and {@link #fill} writes all of it. */
    public final void replace(int length) {
        extend(length);
        keepsBytes = false;
    }

    /** The ETag after this one. None follows the greatest, because clients can't name a negative one. */
    static long following(long etag) {
        return (etag + 1) & Long.MAX_VALUE;
    }

    /** Overrides the ETag that {@link #extend} or {@link #replace} has chosen. */
    final void tag(long etag) {
        this.etag = etag;
    }

    public final void expireAt(long expiresAt) {
        this.expiresAt = expiresAt;
    }

    public final void delete() {
        deletes = true;
    }

    @Override
    public final boolean needsInitial(Shape shape) {
        return replan(null) && describe(shape);
    }

    @Override
    public final void initial(MutableValue value) {
        fill(value);
    }

    @Override
    public final boolean inPlace(MutableValue value) {
        if (!replan(value)) {
            return true;
        }
        boolean resizes = length != value.length();
        boolean gainsExpiry = expiresAt != Value.NO_EXPIRY && value.expiresAt() == Value.NO_EXPIRY;
        boolean retags = etag != value.etag();
        // A new expiry or ETag may not fit, and by then a resize could not be taken back.
        if (deletes || (retags && value.etag() == Value.NO_ETAG) || (resizes && gainsExpiry)) {
            return false;
        }
        if ((resizes && !value.tryResize(length)) || !value.trySetExpiresAt(expiresAt)) {
            return false;
        }
        if (retags) {
            value.trySetEtag(etag); // changing or removing one can't fail
        }
        fill(value);
        return true;
    }

    @Override
    public final boolean needsCopy(Value old, Shape shape) {
        return replan(old) && describe(shape);
    }

    @Override
    public final void copy(Value old, MutableValue value) {
        if (keepsBytes) {
            value.putBytes(0, old, 0, old.length());
        }
        fill(value);
    }

    private boolean replan(@Nullable Value old) {
        found = old != null;
        length = old == null || (takesAnyType() && old.type() != null) ? 0 : old.length();
        etag = old == null ? Value.NO_ETAG : old.etag();
        expiresAt = old == null ? Value.NO_EXPIRY : old.expiresAt();
        keepsBytes = true;
        deletes = false;
        call.reply().rewind(mark);
        return plan(old, call.reply());
    }

    private boolean describe(Shape shape) {
        if (deletes) {
            shape.delete();
        } else {
            shape.length(length).expiresAt(expiresAt).etag(etag);
        }
        return true;
    }
}
