package dev.pyrope.internal.session;

import dev.pyrope.StorageException;
import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.disk.ColdRecords;
import dev.pyrope.internal.disk.Reach;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.spill.Spiller;
import dev.pyrope.internal.write.Engine;
import java.io.IOException;

/** Fetches the cold records that one session's operation lacks, on its own thread. */
final class Fetches {
    private final Engine engine;
    private final Spiller spiller;
    private final Access access;
    private final Chain chain;

    Fetches(Engine engine, Spiller spiller, Access access, Chain chain) {
        this.engine = engine;
        this.spiller = spiller;
        this.access = access;
        this.chain = chain;
    }

    /**
     * Called within an operation, which then starts over. Its lock is released, unless it is a transaction's. In a batch,
     * a transaction's keys were cached when it began, so it seldom waits here.
     */
    void fetchMissing(Reach reach) {
        try {
            if (chain.tryFetchMissing(Reach.CACHE)) {
                return;
            }
        } catch (IOException e) {
            throw engine.journal().unreadable(e);
        }
        access.checkMayWait(!access.isTransacting(), "A record has to be read from the device first");
        access.pause();
        try {
            makeRoom(chain.missingBytes());
            chain.tryFetchMissing(reach);
        } catch (IOException e) {
            throw engine.journal().unreadable(e);
        } finally {
            access.resume();
        }
    }

    /** Gives a fetched record its value, if it lacks that. Called outside any epoch. */
    void fetchValue(long address) {
        long record = chain.coldRecords().copyOf(address);
        if (!ColdRecords.hasValue(record)) {
            makeRoom(LogRecord.blobFootprint(record, LogRecord.header(record)));
            try {
                chain.coldRecords().tryFetchValue(address, Reach.DEVICE_ONCE);
            } catch (IOException e) {
                throw engine.journal().unreadable(e);
            }
        }
    }

    /** {@link Spiller#makeRoom}, whose failure may leave half of a transaction in memory. */
    boolean spillFor(long bytes, boolean canStartOver) {
        try {
            return spiller.makeRoom(bytes);
        } catch (StorageException e) {
            if (!canStartOver) {
                engine.journal().failForGood(e);
            }
            throw e;
        }
    }

    /** A read goes on even if this fails, beyond the budget. */
    private void makeRoom(long bytes) {
        if (bytes > 0 && spiller.couldFit(bytes) && engine.journal().failure() == null) {
            spillFor(bytes, !access.isTransacting());
        }
    }
}
