package dev.pyrope.internal.type;

import dev.pyrope.ObjectType;
import dev.pyrope.Value;
import dev.pyrope.WrongTypeException;
import dev.pyrope.internal.callback.Lent;
import dev.pyrope.internal.log.LogRecord;

/** What a callback on bytes sees of a record that holds an object. */
public final class ObjectValue extends Lent implements Value {
    private final Types types;
    private long record;

    public ObjectValue(Types types) {
        this.types = types;
    }

    /** Starts a callback's use of the view, which {@link #takeBack} ends. */
    public void lend(long record) {
        this.record = record;
        lend();
    }

    @Override
    public ObjectType<?> type() {
        return types.of(header());
    }

    @Override
    public long footprint() {
        return LogRecord.valueFootprint(record, header());
    }

    @Override
    public long expiresAt() {
        return LogRecord.givenExpiry(record, header());
    }

    @Override
    public long etag() {
        checkLent();
        return NO_ETAG;
    }

    @Override
    public int length() {
        throw notBytes();
    }

    @Override
    public byte getByte(int index) {
        throw notBytes();
    }

    @Override
    public int getInt(int index) {
        throw notBytes();
    }

    @Override
    public long getLong(int index) {
        throw notBytes();
    }

    @Override
    public void getBytes(int index, byte[] target, int targetOffset, int length) {
        throw notBytes();
    }

    private long header() {
        checkLent();
        return LogRecord.header(record);
    }

    private WrongTypeException notBytes() {
        return Types.mismatch(type(), null);
    }
}
