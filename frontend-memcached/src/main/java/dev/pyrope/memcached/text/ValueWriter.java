package dev.pyrope.memcached.text;

import dev.pyrope.Reader;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.memcached.item.Item;
import dev.pyrope.memcached.wire.Decimal;
import dev.pyrope.memcached.wire.Line;
import dev.pyrope.net.Output;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Writes an item as {@code VALUE key flags length [cas]} and its data. A multiget spends its time here. */
final class ValueWriter implements Reader {
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle SHORT = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);

    private static final long VALUE = 'V' | 'A' << 8 | 'L' << 16 | 'U' << 24 | (long) 'E' << 32 | (long) ' ' << 40;
    private static final int VALUE_LENGTH = 6;
    private static final int NO_FLAGS = ' ' | '0' << 8 | ' ' << 16;
    private static final int NO_FLAGS_LENGTH = 3;
    private static final short CRLF = '\r' | '\n' << 8;

    /** A key up to this long is copied as four words, whatever follows it, which is faster than a call. */
    private static final int SHORT_KEY = 4 * Long.BYTES;

    /** Room for all but the key and the data, and for the stores that overshoot. */
    private static final int FRAME = 64;

    private final Slice key;
    private final Line line;

    ValueWriter(Slice key, Line line) {
        this.key = key;
        this.line = line;
    }

    @Override
    public void read(Value item) {
        int prefix = Item.prefix(item);
        int length = Item.dataLength(item, prefix);
        Output output = line.output();
        byte[] out = output.ensure(FRAME + key.length() + length);
        int at = writeFlags(out, writeKey(out, output.position()), Item.flags(item, prefix));
        at = Decimal.write(out, at, length);
        if (line.client().wantsCas) {
            out[at] = ' ';
            at = Decimal.write(out, at + 1, item.etag());
        }
        SHORT.set(out, at, CRLF);
        item.getBytes(Item.dataStart(prefix), out, at + 2, length);
        SHORT.set(out, at + 2 + length, CRLF);
        output.position(at + length + 4);
    }

    private int writeKey(byte[] out, int start) {
        LONG.set(out, start, VALUE);
        int at = start + VALUE_LENGTH;
        byte[] input = key.array();
        int from = key.offset();
        if (key.length() <= SHORT_KEY && from <= input.length - SHORT_KEY) {
            LONG.set(out, at, (long) LONG.get(input, from));
            LONG.set(out, at + 8, (long) LONG.get(input, from + 8));
            if (key.length() > 16) {
                LONG.set(out, at + 16, (long) LONG.get(input, from + 16));
                LONG.set(out, at + 24, (long) LONG.get(input, from + 24));
            }
        } else {
            System.arraycopy(input, from, out, at, key.length());
        }
        return at + key.length();
    }

    private static int writeFlags(byte[] out, int at, long flags) {
        INT.set(out, at, NO_FLAGS);
        if (flags == 0) {
            return at + NO_FLAGS_LENGTH;
        }
        int end = Decimal.write(out, at + 1, flags);
        out[end] = ' ';
        return end + 1;
    }
}
