package dev.pyrope.internal.index;

import dev.pyrope.internal.disk.ColdRecords;
import dev.pyrope.internal.disk.Reach;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import java.io.IOException;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Follows a {@link Chain} through the cold records that have been fetched, and remembers what it lacked. */
final class ColdWalk {
    private final HybridLog log;
    private final ColdRecords records;

    private long address;

    /** The log address of what is missing, or 0. */
    private long missing;

    /** Tells at which record to stop fetching the chain. Null if it is a value that is missing. */
    private @Nullable LongPredicate isLast;

    ColdWalk(HybridLog log, ColdRecords records) {
        this.log = log;
        this.records = records;
    }

    ColdRecords records() {
        return records;
    }

    /** The log address of the record last found. */
    long address() {
        return address;
    }

    long find(long start, Key key, boolean withValue) {
        for (long at = start; at >= log.begin(); ) {
            long record = records.copyOf(at);
            if (record == 0) {
                return lack(at, key::matches);
            }
            if (key.matches(record)) {
                address = at;
                boolean needsValue = withValue && !Header.isObject(LogRecord.header(record));
                return needsValue && !hasValue(record) ? Chain.MISSING : record;
            }
            at = LogRecord.previous(record);
        }
        return 0;
    }

    /** A record of a chain that is wanted down to a log address, or {@link Chain#MISSING}. */
    long recordAt(long at, long lowest) {
        long record = records.copyOf(at);
        return record != 0 ? record : lack(at, fetched -> LogRecord.previous(fetched) < lowest);
    }

    /** Whether the record last found has its value. If not, that is what is missing. */
    boolean hasValue(long record) {
        boolean hasValue = ColdRecords.hasValue(record);
        if (!hasValue) {
            lack(address, null);
        }
        return hasValue;
    }

    boolean isMissing() {
        return missing != 0;
    }

    long missingBytes() {
        long record = isLast == null ? records.copyOf(missing) : 0;
        long header = record == 0 ? 0 : LogRecord.header(record);
        return Header.hasValueBlob(header) ? LogRecord.blobFootprint(record, header) : 0;
    }

    boolean tryFetchMissing(Reach reach) throws IOException {
        boolean isFetched =
                isLast == null ? records.tryFetchValue(missing, reach) : records.tryFetchChain(missing, isLast, reach);
        if (isFetched) {
            missing = 0;
        }
        return isFetched;
    }

    void release() {
        missing = 0;
        records.release();
    }

    private long lack(long at, @Nullable LongPredicate last) {
        missing = at;
        isLast = last;
        return Chain.MISSING;
    }
}
