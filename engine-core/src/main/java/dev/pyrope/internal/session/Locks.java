package dev.pyrope.internal.session;

import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.index.BucketLock;
import dev.pyrope.internal.index.Chain;
import java.util.Arrays;

/**
 * One session's bucket locks: one for the span of an operation, or a transaction's set. Each method that locks, or finds
 * that the transaction has, leaves the {@link Chain} on the hash's bucket. All are called in an epoch.
 *
 * <p>A <em>claim</em> is a hash whose lowest bit says whether the key may be written. Claims are locked in ascending
 * order, which is an order of buckets in a table of any size, so transactions can't deadlock even as the index grows.
 */
final class Locks {
    private static final long WRITES = 1;
    private static final int NO_SET = -1;
    private static final int USUAL_CLAIMS = 64;

    private final Access access;
    private final Chain chain;

    private long[] claims = new long[USUAL_CLAIMS];
    private int claimCount = NO_SET;

    /** The buckets that the set holds, each with the lowest bit of a claim. */
    private long[] held = new long[USUAL_CLAIMS];

    private int heldCount;

    Locks(Access access, Chain chain) {
        this.access = access;
        this.chain = chain;
    }

    /** Whether a transaction's set is being held, so that only its keys may be used. */
    boolean holdsSet() {
        return claimCount != NO_SET;
    }

    boolean mayRead(long hash) {
        return mayWrite(hash) || Arrays.binarySearch(claims, 0, claimCount, hash & ~WRITES) >= 0;
    }

    boolean mayWrite(long hash) {
        return !holdsSet() || Arrays.binarySearch(claims, 0, claimCount, hash | WRITES) >= 0;
    }

    void lockForWriting(long hash) {
        if (holdsSet()) {
            useDeclared(hash, mayWrite(hash), "writes");
            return;
        }
        for (int waits = 0; !chain.tryLockExclusive(chain.locate(hash), waits); ) {
            waits = await(waits, !access.isTransacting());
        }
    }

    void unlockAfterWriting() {
        if (!holdsSet()) {
            BucketLock.unlockExclusive(chain.bucket());
        }
    }

    void lockForReading(long hash) {
        if (holdsSet()) {
            useDeclared(hash, mayRead(hash), "reads");
            return;
        }
        for (int waits = 0; !chain.tryLockShared(chain.locate(hash), waits); ) {
            waits = await(waits, !access.isTransacting());
        }
    }

    void unlockAfterReading() {
        if (!holdsSet()) {
            BucketLock.unlockShared(chain.bucket());
        }
    }

    /** Starts an empty set with room for this many keys. {@link #unlockSet} must follow. */
    void startSet(int keys) {
        if (claims.length < keys) {
            held = new long[keys];
            claims = new long[keys];
        }
        claimCount = 0;
    }

    void addToSet(long hash, boolean writes) {
        claims[claimCount++] = writes ? hash | WRITES : hash & ~WRITES;
    }

    /** Locks each bucket once: exclusively if any of its keys is to be written. */
    void lockSet() {
        Arrays.sort(claims, 0, claimCount);
        for (int first = 0, waits = 0; first < claimCount; ) {
            long stamp = chain.locate(claims[first]);
            long writes = 0;
            int end = first;
            while (end < claimCount && chain.covers(claims[end])) {
                writes |= claims[end++] & WRITES;
            }
            if (writes != 0 ? chain.tryLockExclusive(stamp, waits) : chain.tryLockShared(stamp, waits)) {
                held[heldCount++] = chain.bucket() | writes;
                first = end;
                waits = 0;
            } else {
                waits = await(waits, true);
            }
        }
    }

    /** Needs no epoch, because a table stays while one of its buckets is locked. */
    void unlockSet() {
        while (heldCount > 0) {
            long bucket = held[--heldCount];
            if ((bucket & WRITES) != 0) {
                BucketLock.unlockExclusive(bucket & ~WRITES);
            } else {
                BucketLock.unlockShared(bucket);
            }
        }
        claimCount = NO_SET;
        if (claims.length > USUAL_CLAIMS * USUAL_CLAIMS) {
            claims = new long[USUAL_CLAIMS];
            held = new long[USUAL_CLAIMS];
        }
    }

    /** The holder may be waiting for the device, so a batch waits only briefly. */
    private int await(int waits, boolean canStartOver) {
        access.checkMayWait(canStartOver && access.inBatch() && chain.tryGiveUp(waits), "A key is locked for long");
        return access.await(waits);
    }

    private void useDeclared(long hash, boolean isDeclared, String how) {
        if (!isDeclared) {
            throw new IllegalStateException("The transaction did not declare that it " + how + " this key");
        }
        chain.locate(hash);
    }
}
