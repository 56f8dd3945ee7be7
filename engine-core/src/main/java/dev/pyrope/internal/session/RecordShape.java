package dev.pyrope.internal.session;

import dev.pyrope.Shape;
import dev.pyrope.Value;
import dev.pyrope.internal.log.LogRecord;

/** What a callback has asked of the next record. */
final class RecordShape extends Lent implements Shape {
    int length;
    long expiresAt;
    long etag;
    boolean deletes;

    static int checkLength(int length) {
        if (length < 0 || length > Value.MAX_LENGTH) {
            throw new IllegalArgumentException(
                    "A key or value has 0 to " + Value.MAX_LENGTH + " bytes, and can't have " + length);
        }
        return length;
    }

    void lendEmpty() {
        lendAs(0, Value.NO_EXPIRY, Value.NO_ETAG);
    }

    void lendAsShapeOf(long record) {
        long header = LogRecord.header(record);
        lendAs(
                LogRecord.valueLength(record, header),
                LogRecord.expiresAt(record, header),
                LogRecord.etag(record, header));
    }

    @Override
    public Shape length(int length) {
        checkLent();
        this.length = checkLength(length);
        return this;
    }

    @Override
    public Shape expiresAt(long expiresAt) {
        checkLent();
        this.expiresAt = expiresAt;
        return this;
    }

    @Override
    public Shape etag(long etag) {
        checkLent();
        this.etag = etag;
        return this;
    }

    @Override
    public void delete() {
        checkLent();
        deletes = true;
    }

    private void lendAs(int length, long expiresAt, long etag) {
        this.length = length;
        this.expiresAt = expiresAt;
        this.etag = etag;
        deletes = false;
        lend();
    }
}
