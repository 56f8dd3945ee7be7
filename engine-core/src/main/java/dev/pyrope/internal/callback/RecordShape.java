package dev.pyrope.internal.callback;

import dev.pyrope.Shape;
import dev.pyrope.Value;
import dev.pyrope.Writer;

/** What a callback has asked of the next record. */
public final class RecordShape extends Lent implements Shape {
    public int length;
    public long expiresAt;
    public long etag;
    public boolean deletes;

    public static int checkLength(int length) {
        if (length < 0 || length > Value.MAX_LENGTH) {
            throw new IllegalArgumentException(
                    "A key or value has 0 to " + Value.MAX_LENGTH + " bytes, and can't have " + length);
        }
        return length;
    }

    /** Has a writer describe its value. */
    public void takeFrom(Writer writer) {
        lendEmpty();
        try {
            writer.shape(this);
        } finally {
            takeBack();
        }
    }

    public void lendEmpty() {
        lendAs(0, Value.NO_EXPIRY, Value.NO_ETAG);
    }

    public void lendAsShapeOf(Value lent) {
        lendAs(lent.length(), lent.expiresAt(), lent.etag());
    }

    /** For the bytes that may replace an object. */
    public void lendExpiringAt(long expiresAt) {
        lendAs(0, expiresAt, Value.NO_ETAG);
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
