package dev.pyrope.internal.disk;

import dev.pyrope.internal.file.ExtentReader;
import dev.pyrope.internal.log.Blobs;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.LogRecord;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.LongPredicate;

/**
 * The cold records that one operation has fetched, as private copies. A cold record never changes, so they can be fetched
 * with no lock and in no epoch, and the operation then starts over with them at hand. For one thread at a time.
 *
 * <p>Compaction may cut a record from the log while it is being fetched. That is no error: nothing leads to it any more.
 */
public final class ColdRecords {
    private static final int USUAL_COUNT = 8;

    private final HybridLog log;
    private final DiskLog disk;
    private final ColdReader reader;

    private long[] addresses = new long[USUAL_COUNT];
    private long[] copies = new long[USUAL_COUNT];
    private int count;

    // A copy that belongs to another of these, and its log address.
    private long borrowed;
    private long borrowedAddress;

    /** Where the last search ended. Chains are walked in the order in which they were fetched. */
    private int hint;

    /** See {@link ExtentReader#ExtentReader} for the last argument. */
    public ColdRecords(HybridLog log, DiskLog disk, ReadCache cache, Blobs blobs, boolean isInOrder) {
        this.log = log;
        this.disk = disk;
        reader = new ColdReader(new ExtentReader(disk.device(), isInOrder), cache, blobs);
    }

    /** Whether a copy's value may be read. Its size, expiry and ETag always may. */
    public static boolean hasValue(long copy) {
        return ColdReader.hasValue(copy);
    }

    /** The memory address of the copy of the record at a log address, or 0. */
    public long copyOf(long address) {
        if (address == borrowedAddress) {
            return borrowed;
        }
        for (int tried = 0; tried < count; tried++) {
            if (addresses[hint] == address) {
                return copies[hint];
            }
            hint = hint + 1 == count ? 0 : hint + 1;
        }
        return 0;
    }

    /** Fetches a chain from an address on, until it ends or a copy is the wanted one. False if a record is out of reach. */
    public boolean tryFetchChain(long from, LongPredicate isWanted, Reach reach) throws IOException {
        for (long address = from; address >= log.begin(); ) {
            long copy = tryFetch(address, reach);
            if (copy == 0) {
                return address < log.begin();
            }
            if (isWanted.test(copy)) {
                break;
            }
            address = LogRecord.previous(copy);
        }
        return true;
    }

    /** Fetches one slot, and returns its copy, or 0 if it is out of reach or has been cut. */
    public long tryFetch(long address, Reach reach) throws IOException {
        long copy = copyOf(address);
        try {
            return copy != 0 ? copy : fetchFrom(frameAt(address), address, reach);
        } catch (IOException e) {
            ignoreIfCut(address, e);
            return 0;
        }
    }

    /** Like {@link #tryFetch}, from a frame that need not be this log's. */
    public long fetchFrom(Frame frame, long address, Reach reach) throws IOException {
        if (count == addresses.length) {
            copies = Arrays.copyOf(copies, 2 * count);
            addresses = Arrays.copyOf(addresses, 2 * count);
        }
        long copy = reader.tryCopy(frame, address, reach);
        if (copy != 0) {
            addresses[count] = address;
            copies[count++] = copy;
        }
        return copy;
    }

    /** Gives a fetched record its value. False if that is out of reach. */
    public boolean tryFetchValue(long address, Reach reach) throws IOException {
        try {
            return tryFetchValueFrom(frameAt(address), address, reach);
        } catch (IOException e) {
            ignoreIfCut(address, e);
            return true;
        }
    }

    public boolean tryFetchValueFrom(Frame frame, long address, Reach reach) throws IOException {
        long copy = copyOf(address);
        return hasValue(copy) || reader.tryCopyValue(frame, address, copy, reach);
    }

    /** Frees a fetched record's large value, of which only the size may be asked afterwards. */
    public void releaseValue(long address) {
        reader.freeValue(copyOf(address));
    }

    /** Spares the fetching of one record, until the next release, with a copy that the caller keeps. */
    public void borrow(long address, long copy) {
        borrowedAddress = address;
        borrowed = copy;
    }

    /** Frees all copies. */
    public void release() {
        if (count > 0 || borrowed != 0) {
            releaseAll();
        }
    }

    private void releaseAll() {
        while (count > 0) {
            reader.free(copies[--count]);
        }
        hint = 0;
        borrow(0, 0);
    }

    private Frame frameAt(long address) throws IOException {
        Frame frame = disk.frameAt(address);
        if (frame == null) {
            throw new IOException("No file holds the record at log address " + address);
        }
        return frame;
    }

    private void ignoreIfCut(long address, IOException failure) throws IOException {
        if (address >= log.begin()) {
            throw failure;
        }
    }
}
