package dev.pyrope.internal.reclaim;

import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.epoch.StateMachine;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.ExpiryHints;
import java.util.BitSet;

/**
 * Reclaims expired keys that nobody touches. A round walks the pages whose {@linkplain ExpiryHints hints} are due. It
 * reads them in order and without locks, and locks only a key that looks expired.
 */
final class ExpirySweep extends StateMachine<ExpirySweep.Phase> {
    enum Phase {
        REST,
        /** The due pages' hints are forgotten. */
        WALK
    }

    private static final int RECORDS_PER_STEP = 1024;

    /** The rest that a round earns for each record that it walks in vain: about twenty times what that took. */
    private static final long REST_NANOS_PER_RECORD = 100;

    /** The records that may be walked, with no rest, for each that has expired. */
    private static final int WALKS_PER_EXPIRY = 20;

    private final HybridLog log;
    private final ExpiryHints hints;
    private final RecordKeeper keeper;

    /** The pages left to walk, numbered from the one at {@link #first}. */
    private final BitSet due = new BitSet();

    private long first;
    private long limit;
    private long next;
    private long walkedInVain;
    private volatile long restUntilNanos = System.nanoTime();

    ExpirySweep(Engine engine, RecordKeeper keeper) {
        super(engine.epochs(), Phase.REST);
        this.keeper = keeper;
        log = engine.log();
        hints = engine.expiryHints();
    }

    boolean hasRested() {
        return System.nanoTime() - restUntilNanos >= 0;
    }

    /** Starts a round if none is under way and a key may have expired. */
    void startIfDue() {
        if (!isAtRest()) {
            return;
        }
        long now = keeper.updateTime();
        first = log.startOfPage(log.head());
        long tail = log.tail();
        for (int page = 0; startOf(page) < tail; page++) {
            due.set(page, hints.takeIfDue(startOf(page), now));
        }
        if (!due.isEmpty()) {
            limit = log.tail(); // read again, to cover every record that was noted in a forgotten hint
            next = first;
            walkedInVain = 0;
            enter(Phase.WALK);
        }
    }

    @Override
    protected Progress work(Phase phase) {
        return switch (phase) {
            case REST -> Progress.IDLE;
            case WALK -> due.isEmpty() ? finish() : walkSome(due.nextSetBit(0));
        };
    }

    private Progress walkSome(int page) {
        long end = Math.min(startOf(page + 1), limit);
        if (end > log.head()) { // or the page has left memory
            long now = keeper.updateTime();
            next = log.slotFrom(Math.max(Math.max(next, startOf(page)), log.head()), end);
            for (int step = 0; step < RECORDS_PER_STEP && next < end; step++) {
                visit(next, now);
                next = log.slotAfter(next, end);
            }
            if (next < end) {
                return Progress.WORKED;
            }
        }
        due.clear(page);
        return Progress.WORKED;
    }

    /** A key that is locked is left to the next round, so that one long transaction holds up no other key. */
    private void visit(long address, long now) {
        walkedInVain++;
        long record = log.locate(address);
        long header = LogRecord.header(record);
        if (Header.isLive(header) && Header.hasExpiry(header)) {
            long expiresAt = LogRecord.expiresAt(record, header);
            if (now > expiresAt && keeper.tend(address, false) == Progress.WORKED) {
                walkedInVain -= WALKS_PER_EXPIRY;
            } else {
                hints.note(address, expiresAt);
            }
        }
    }

    private Progress finish() {
        restUntilNanos = System.nanoTime() + Math.max(0, walkedInVain) * REST_NANOS_PER_RECORD;
        return enter(Phase.REST);
    }

    private long startOf(int page) {
        return first + (long) page * log.pageSize();
    }
}
