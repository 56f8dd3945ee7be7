package dev.pyrope.internal.write;

import dev.pyrope.internal.epoch.Participant;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.oplog.Effects;
import org.jspecify.annotations.Nullable;

/**
 * Takes one session's changes to the {@link Journal}, while their keys are still locked, so that the log has each key's
 * changes in order. For one thread at a time.
 *
 * <p>A change has the version of the log address at which it was made. A transaction has the version that was current
 * when it had its locks, and is logged as one entry. If a checkpoint cuts the log meanwhile, the transaction still belongs
 * to it: what it changes from then on lies above the cut, and so is handed to the checkpoint as well. If that
 * is too much for the heap, the checkpoint is told to make another cut.
 */
public final class Recorder {
    /** A shorter value is logged whole, however little of it changed. */
    private static final int LEAST_PATCHED = 128;

    private static final int MOST_LATE_BYTES = 1 << 20;
    private static final long NO_TRANSACTION = Long.MAX_VALUE;

    private enum Kind {
        WRITE,
        DELETE
    }

    private final Journal journal;
    private final HybridLog log;
    private final Effects staged = new Effects();
    private final Effects late = new Effects();
    private @Nullable Participant participant;
    private long transactionVersion = NO_TRANSACTION;
    private boolean hasSpoiltCut;
    private boolean isAbandoned;

    public Recorder(Journal journal, HybridLog log) {
        this.journal = journal;
        this.log = log;
    }

    /** Called once a transaction that may write has its locks. {@link #endTransaction} must follow before it unlocks. */
    public void beginTransaction() {
        if (participant == null) {
            participant = journal.transactions().join();
        }
        participant.resume();
        transactionVersion = log.cut().version();
    }

    public void endTransaction() {
        if (participant == null || transactionVersion == NO_TRANSACTION) {
            return;
        }
        try {
            if (isAbandoned) {
                staged.reset();
            } else if (!staged.isEmpty()) {
                journal.append(staged, transactionVersion);
            }
            if (hasSpoiltCut) {
                journal.spoilCut();
            } else if (!late.isEmpty()) {
                journal.addLateEffects(late.toByteArray());
            }
        } catch (OutOfMemoryError e) {
            journal.lose(e);
        } finally {
            late.reset();
            hasSpoiltCut = false;
            isAbandoned = false;
            transactionVersion = NO_TRANSACTION;
            participant.leave();
        }
    }

    /** In the store's exclusive mode, during which no cut is made. */
    public void clear(int keyspace) {
        recordExclusively(() -> staged.clear(keyspace));
    }

    /** Like {@link #clear}. */
    public void swap(int one, int other) {
        recordExclusively(() -> staged.swap(one, other));
    }

    /** In an exclusive transaction: keeps all its changes, and so all later ones, from the device. */
    public void abandon(String reason) {
        isAbandoned = true;
        journal.abandon(reason);
    }

    public void close() {
        if (participant != null) {
            participant.retire();
        }
    }

    /** Only the given range of the value differs from what the key had before, but for its length. */
    void write(int keyspace, long record, int from, int to, long version) {
        record(Kind.WRITE, keyspace, record, from, to, version);
    }

    void delete(int keyspace, long record, long version) {
        record(Kind.DELETE, keyspace, record, 0, 0, version);
    }

    void record(ObjectEffect effect, int keyspace, long record, long version) {
        journal.countChange();
        try {
            if (version > transactionVersion && !hasSpoiltCut) {
                effect.stage(late, keyspace, record, true);
                hasSpoiltCut = late.length() > MOST_LATE_BYTES;
            }
            if (journal.log() != null) {
                effect.stage(staged, keyspace, record, false);
                appendIfAlone(version);
            }
        } catch (OutOfMemoryError | RuntimeException e) {
            journal.lose(e);
            staged.reset();
        }
    }

    private void record(Kind kind, int keyspace, long record, int from, int to, long version) {
        journal.countChange();
        try {
            if (version > transactionVersion && !hasSpoiltCut) {
                stage(late, kind, keyspace, record, from, to);
                hasSpoiltCut = late.length() > MOST_LATE_BYTES;
            }
            if (journal.log() != null) {
                stage(staged, kind, keyspace, record, from, to);
                appendIfAlone(version);
            }
        } catch (OutOfMemoryError e) {
            journal.lose(e);
            staged.reset();
        }
    }

    private void recordExclusively(Runnable stage) {
        journal.countChange();
        try {
            if (journal.log() != null) {
                stage.run();
                appendIfAlone(log.cut().version());
            }
        } catch (OutOfMemoryError e) {
            journal.lose(e);
            staged.reset();
        }
    }

    private void appendIfAlone(long version) {
        if (transactionVersion == NO_TRANSACTION) {
            journal.append(staged, version);
        }
    }

    private static void stage(Effects effects, Kind kind, int keyspace, long record, int from, int to) {
        if (kind == Kind.DELETE) {
            effects.delete(keyspace, record);
            return;
        }
        int length = LogRecord.valueLength(record, LogRecord.header(record));
        int end = Math.min(to, length);
        int start = Math.min(from, end);
        if (length >= LEAST_PATCHED && end - start < length) {
            effects.patch(keyspace, record, start, end);
        } else {
            effects.put(keyspace, record);
        }
    }
}
