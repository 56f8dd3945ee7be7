package dev.pyrope.internal.session;

import dev.pyrope.internal.callback.RecordLayout;
import dev.pyrope.internal.log.LogRecord;

/** Shows a {@link LogRecord} to the views that callbacks get. */
enum LogLayout implements RecordLayout {
    INSTANCE;

    @Override
    public long valueAddress(long record) {
        return LogRecord.valueAddress(record, LogRecord.header(record));
    }

    @Override
    public int valueLength(long record) {
        return LogRecord.valueLength(record, LogRecord.header(record));
    }

    @Override
    public long expiresAt(long record) {
        return LogRecord.expiresAt(record, LogRecord.header(record));
    }

    @Override
    public long etag(long record) {
        return LogRecord.etag(record, LogRecord.header(record));
    }

    @Override
    public boolean tryReshape(long record, int length, long expiresAt, long etag) {
        long header = LogRecord.header(record);
        if (LogRecord.spareFor(record, header, length, expiresAt, etag) < 0) {
            return false;
        }
        LogRecord.reshape(record, header, length, expiresAt, etag);
        return true;
    }
}
