package dev.pyrope.resp.commands.bits;

import dev.pyrope.MutableValue;
import dev.pyrope.Value;
import dev.pyrope.objects.BitField;
import dev.pyrope.resp.commands.string.Edit;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.wire.Reply;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Sets a field of a string, or adds to it. The string grows to hold the field, even if the number is refused. */
final class FieldWrite extends Edit {
    private final BitField field;
    private final long operand;
    private final BitField.Overflow overflow;
    private final boolean adds;
    private int leastLength;
    private long result;
    private boolean isRefused;

    private FieldWrite(Call call, BitField field, long operand, BitField.Overflow overflow, boolean adds) {
        super(call);
        this.field = field;
        this.operand = operand;
        this.overflow = overflow;
        this.adds = adds;
        leastLength = field.bytesNeeded();
    }

    /** Replies with the old number. */
    static FieldWrite set(Call call, BitField field, long number, BitField.Overflow overflow) {
        // Redis saturates upwards wherever the number's distance from the maximum is no long, or the number has no
        // sign.
        boolean looksHuge =
                field.signed() ? field.width() < Long.SIZE && number < field.max() - Long.MAX_VALUE : number < 0;
        boolean saturates = overflow == BitField.Overflow.SATURATE;
        return new FieldWrite(call, field, saturates && looksHuge ? Long.MAX_VALUE : number, overflow, false);
    }

    /** Replies with the new number. */
    static FieldWrite add(Call call, BitField field, long increment, BitField.Overflow overflow) {
        return new FieldWrite(call, field, increment, overflow, true);
    }

    /** Makes room for the fields of later writes as well, so that the string grows only once. */
    FieldWrite growingTo(int length) {
        leastLength = length;
        return this;
    }

    /** Whether the number did not fit, and so was not written. */
    boolean isRefused() {
        return isRefused;
    }

    @Override
    protected boolean plan(@Nullable Value old, Reply reply) {
        long before = old == null ? 0 : field.get(old);
        OptionalLong sum = field.sum(adds ? before : 0, operand, overflow);
        isRefused = sum.isEmpty();
        result = sum.orElse(before);
        if (isRefused) {
            reply.nil();
        } else {
            reply.integer(adds ? result : before);
        }
        int length = old == null ? 0 : old.length();
        extend(Math.max(length, leastLength));
        return result != before || length < leastLength;
    }

    @Override
    protected void fill(MutableValue value) {
        field.set(value, result);
    }
}
