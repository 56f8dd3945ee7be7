package dev.pyrope.internal.spill;

import dev.pyrope.internal.disk.ColdRecords;
import dev.pyrope.internal.disk.Frame;
import dev.pyrope.internal.disk.Reach;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.index.BucketLock;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.write.Editor;
import dev.pyrope.internal.write.Engine;
import java.io.IOException;
import java.util.function.Supplier;

/**
 * Walks one cold frame, and reclaims the keys whose records there have expired. For compaction it also moves the others,
 * if they are still their keys' newest. For one thread at a time, inside the gate.
 */
final class ColdKeeper {
    private static final int RECORDS_PER_STEP = 256;

    private enum Outcome {
        DONE,
        LOCKED,
        LACKS_RECORD,
        LACKS_VALUE,
        LACKS_ROOM
    }

    private final Engine engine;
    private final Spiller spiller;
    private final Frame frame;
    private final boolean moves;
    private final Key key;
    private final Chain chain;
    private final ColdRecords inOrder;
    private final Editor editor;
    private final Supplier<Outcome> attempt = this::attempt;

    private long address;
    private long record;
    private long now;
    private Priority priority = Priority.PROMISED;
    private long earliestExpiry = Frame.NEVER;
    private long expired;

    ColdKeeper(Engine engine, Spiller spiller, Frame frame, boolean moves) {
        this.engine = engine;
        this.spiller = spiller;
        this.frame = frame;
        this.moves = moves;
        key = engine.newKey();
        chain = engine.newChain();
        inOrder = engine.newColdRecords(true);
        editor = new Editor(engine, chain, key, () -> now, engine.newRecorder());
        address = frame.start();
    }

    Frame frame() {
        return frame;
    }

    boolean isAtEnd() {
        return address >= frame.end();
    }

    /** The earliest expiry among the records walked that had not expired. */
    long earliestExpiry() {
        return earliestExpiry;
    }

    /** The records walked that had expired. */
    long expired() {
        return expired;
    }

    Progress walkSome() throws IOException {
        now = engine.clock().millis();
        for (int step = 0; step < RECORDS_PER_STEP && !isAtEnd(); step++) {
            try {
                record = inOrder.fetchFrom(frame, address, Reach.DEVICE_ONCE);
                long header = LogRecord.header(record);
                if (Header.isLive(header) && !tryTend(LogRecord.expiresAt(record, header))) {
                    return Progress.WAITING;
                }
                address += Header.slotSize(header);
            } finally {
                chain.releaseCold();
                inOrder.release();
            }
        }
        return Progress.WORKED;
    }

    private boolean tryTend(long expiresAt) throws IOException {
        boolean hasExpired = expiresAt != LogRecord.ABSENT && now > expiresAt;
        if (hasExpired) {
            expired++;
        } else if (expiresAt != LogRecord.ABSENT) {
            earliestExpiry = Math.min(earliestExpiry, expiresAt);
        }
        if (!(moves || hasExpired) || engine.keyspaces().withId(LogRecord.keyspace(record)) == null) {
            return true;
        }
        key.load(record);
        chain.coldRecords().borrow(address, record);
        priority = Priority.PROMISED;
        while (true) {
            switch (engine.steps().take(attempt)) {
                case DONE -> {
                    return true;
                }
                case LOCKED -> {
                    return false;
                }
                case LACKS_RECORD -> chain.tryFetchMissing(Reach.DEVICE_ONCE);
                case LACKS_VALUE -> {
                    long bytes = LogRecord.footprint(record, LogRecord.header(record));
                    if (!spiller.makeRoom(bytes) && !spiller.couldFit(bytes)) {
                        priority = Priority.OVERDRAFT;
                    }
                    inOrder.tryFetchValueFrom(frame, address, Reach.DEVICE_ONCE);
                }
                case LACKS_ROOM -> {
                    if (!spiller.makeRoom(editor.roomNeeded(0) + Header.slotSize(LogRecord.header(record)))) {
                        return false;
                    }
                }
            }
        }
    }

    private Outcome attempt() {
        Contents contents = engine.keyspaces().withId(key.keyspace());
        if (contents == null) {
            return Outcome.DONE;
        }
        if (!chain.tryLockAsSenior(chain.locate(key.hash()))) {
            return Outcome.LOCKED;
        }
        try {
            if (!editor.tryOpen(contents, false)) {
                return Outcome.LACKS_RECORD;
            }
            if (editor.address() != address) {
                return Outcome.DONE;
            }
            if (editor.isPresent() && !ColdRecords.hasValue(record)) {
                return Outcome.LACKS_VALUE;
            }
            return editor.isPresent() && editor.tryMove(contents, priority) ? Outcome.DONE : Outcome.LACKS_ROOM;
        } finally {
            BucketLock.unlockExclusive(chain.bucket());
        }
    }
}
