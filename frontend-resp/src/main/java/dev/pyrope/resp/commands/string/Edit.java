package dev.pyrope.resp.commands.string;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Shape;
import dev.pyrope.Value;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.wire.Reply;
import org.jspecify.annotations.Nullable;

/**
 * A command's atomic change to one key. It decides once, in {@link #plan}, whichever of the {@link Modifier}'s steps the
 * store takes: creation, an update in place, or a copy.
 */
public abstract class Edit implements Modifier {
    protected final Call call;

    private int mark;
    private int length;
    private long expiresAt;
    private boolean keepsBytes;
    private boolean deletes;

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

    /** Edits the key that is the command's first argument. */
    public final void apply() {
        mark = call.reply().mark();
        call.session().modify(call.key(1), this);
    }

    /** The value keeps its bytes, and is padded with zeros to this length. */
    public final void extend(int length) {
        this.length = length;
    }

    /** The value has this length, and {@link #fill} writes all of it. */
    public final void replace(int length) {
        this.length = length;
        keepsBytes = false;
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
        // A new expiry may not fit, and by then a resize could not be taken back.
        if (deletes || (resizes && (gainsExpiry || !value.tryResize(length))) || !value.trySetExpiresAt(expiresAt)) {
            return false;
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
        length = old == null ? 0 : old.length();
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
            shape.length(length).expiresAt(expiresAt);
        }
        return true;
    }
}
