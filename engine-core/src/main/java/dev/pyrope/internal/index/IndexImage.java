package dev.pyrope.internal.index;

import dev.pyrope.internal.disk.Reach;
import dev.pyrope.internal.epoch.Backoff;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.epoch.Steps;
import dev.pyrope.internal.file.ExtentInput;
import dev.pyrope.internal.file.ExtentWriter;
import java.io.IOException;

/**
 * The index as it was at a cut of the log, in a file. It is taken while the index is in use: the records below the cut
 * are read-only and stay in their chains, so the first of them in each chain was its head then.
 *
 * <pre>
 * for each bucket   | mask (1) | an entry (8) for each of the mask's low seven bits | count (4) | overflow entries (8) |
 * </pre>
 *
 * <p>The last two parts are there if the mask's top bit is set. Home entries keep their slots, because a shared entry is
 * found by its slot. If the index is growing, the image has its next size, and a bucket not yet split is written twice.
 */
public final class IndexImage {
    private static final int OVERFLOWS = 1 << Bucket.ENTRIES;
    private static final int BUCKETS_PER_STEP = 512;

    private final Chain chain;
    private final long positionsPerBucket;
    private final long begin;
    private final long cut;

    /** For each bucket taken but not yet written: how many entries follow, then those of all its cells. */
    private final Addresses taken = new Addresses();

    private long position;

    private IndexImage(Chain chain, long size, long begin, long cut) {
        this.chain = chain;
        this.begin = begin;
        this.cut = cut;
        positionsPerBucket = Table.POSITIONS / (size / Bucket.SIZE);
    }

    /** Writes an image with a table of this size. Meanwhile no growth may start, and the log must not be truncated. */
    public static void write(ExtentWriter output, Steps steps, Chain chain, long size, long begin, long cut)
            throws IOException {
        IndexImage image = new IndexImage(chain, size, begin, cut);
        try {
            for (int waits = 0; image.position < Table.POSITIONS; image.writeTaken(output)) {
                waits = steps.take(image::takeSome) == Progress.WAITING ? Backoff.pause(waits) : 0;
                if (chain.isMissing()) {
                    chain.tryFetchMissing(Reach.DEVICE_ONCE);
                }
            }
        } finally {
            chain.releaseCold();
        }
    }

    /** Fills an empty index whose table has the image's size. Returns false if there is no room for its overflow. */
    public static boolean tryRead(ExtentInput input, HashIndex index, long begin) throws IOException {
        Table table = index.current();
        for (long home = table.home(0), end = home + table.size(); home < end; home += Bucket.SIZE) {
            int mask = input.getByte();
            for (int slots = mask & ~OVERFLOWS; slots != 0; slots &= slots - 1) {
                restore(index, Bucket.cell(home, Integer.numberOfTrailingZeros(slots)), input.getLong(), begin);
            }
            for (int left = (mask & OVERFLOWS) == 0 ? 0 : input.getInt(); left > 0; left--) {
                long cell = table.tryClaim(home, begin);
                if (cell == 0) {
                    return false;
                }
                restore(index, cell, input.getLong(), begin);
            }
        }
        return true;
    }

    /**
     * Makes a record that is newer than the image the head of its chain. Given the records in the log's order, that is
     * right as long as no entry was shared and the table kept its size. Returns false if there is no room.
     */
    public static boolean tryReplay(HashIndex index, long hash, long address, long begin) {
        Table table = index.current();
        long home = table.home(Table.position(hash));
        long wanted = Entry.forHash(hash);
        long cell = table.cellFor(home, wanted);
        if (cell == 0) {
            cell = table.tryClaim(home, begin);
        }
        if (cell != 0) {
            Bucket.setEntryRelease(cell, Entry.withAddress(wanted, address));
        }
        return cell != 0;
    }

    private static void restore(HashIndex index, long cell, long entry, long begin) {
        if (Entry.address(entry) >= begin) {
            Bucket.setEntryRelease(cell, entry);
            if (Entry.isShared(entry)) {
                index.noteSharing();
            }
        }
    }

    private Progress takeSome() {
        for (int step = 0; step < BUCKETS_PER_STEP && position < Table.POSITIONS; step++) {
            if (!chain.tryLockAsSenior(chain.locate(Table.firstHashAt(position)))) {
                return Progress.WAITING;
            }
            try {
                if (!tryTakeBucket()) {
                    break;
                }
            } finally {
                BucketLock.unlockExclusive(chain.bucket());
            }
            chain.releaseCold();
            position += positionsPerBucket;
        }
        return Progress.WORKED;
    }

    private boolean tryTakeBucket() {
        int start = taken.size();
        taken.add(0);
        for (long bucket = chain.bucket(); bucket != 0; bucket = chain.bucketAfter(bucket)) {
            for (int slot = 0; slot < Bucket.ENTRIES; slot++) {
                long entry = Bucket.entryAt(Bucket.cell(bucket, slot));
                long head = Entry.address(entry) < cut ? Entry.address(entry) : chain.firstBelow(entry, cut);
                if (head == Chain.MISSING) {
                    taken.truncate(start);
                    return false;
                }
                if (head >= begin || bucket == chain.bucket()) {
                    taken.add(head >= begin ? Entry.withAddress(Entry.withUses(entry, 0), head) : Entry.EMPTY);
                }
            }
        }
        taken.set(start, taken.size() - start - 1);
        return true;
    }

    private void writeTaken(ExtentWriter output) throws IOException {
        for (int at = 0; at < taken.size(); ) {
            int count = (int) taken.get(at++);
            int mask = count > Bucket.ENTRIES ? OVERFLOWS : 0;
            for (int slot = 0; slot < Bucket.ENTRIES; slot++) {
                mask |= taken.get(at + slot) == Entry.EMPTY ? 0 : 1 << slot;
            }
            output.putByte(mask);
            for (int i = 0; i < count; i++, at++) {
                if (i == Bucket.ENTRIES) {
                    output.putInt(count - Bucket.ENTRIES);
                }
                if (taken.get(at) != Entry.EMPTY) {
                    output.putLong(taken.get(at));
                }
            }
        }
        taken.clear();
    }
}
