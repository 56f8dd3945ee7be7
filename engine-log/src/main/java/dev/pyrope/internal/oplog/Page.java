package dev.pyrope.internal.oplog;

import dev.pyrope.internal.epoch.Backoff;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Entries on their way to the device. A thread claims room with one atomic addition, copies its entry, and publishes it
 * by storing the first byte, which was 0 until then. The first claim that does not fit seals the page.
 *
 * <p>Arrays are reused and pages are not, so a thread that comes late to a page finds it sealed.
 */
final class Page {
    static final byte[] NO_ROOM = {};

    private static final VarHandle BYTE = MethodHandles.arrayElementVarHandle(byte[].class);
    private static final int OPEN = -1;

    /** The position of the first of {@link #bytes}. */
    final long start;

    final byte[] bytes;

    /** A large entry that ends at {@link #start}. */
    final @Nullable Spill leading;

    final boolean beginsSegment;

    volatile @Nullable Page next;

    private final AtomicLong claimed = new AtomicLong(0);
    private volatile int sealedAt = OPEN;

    Page(long start, byte[] zeros, @Nullable Spill leading, boolean beginsSegment) {
        this.start = start;
        this.bytes = zeros;
        this.leading = leading;
        this.beginsSegment = beginsSegment;
    }

    boolean tryAppend(byte[] effects, int length, long version) {
        int lengthBytes = Encoding.sizeOf(length);
        int at = claim(lengthBytes + Encoding.sizeOf(version) + length);
        if (at < 0) {
            return false;
        }
        int first = length;
        if (lengthBytes > 1) {
            first |= Encoding.MORE;
            Encoding.putNumber(bytes, at + 1, length >>> Encoding.DIGIT_BITS);
        }
        System.arraycopy(effects, 0, bytes, Encoding.putNumber(bytes, at + lengthBytes, version), length);
        BYTE.setRelease(bytes, at, (byte) first);
        return true;
    }

    /** Lets no more entries in, and returns the position after the last. */
    long seal() {
        claim(bytes.length + 1);
        return start + used();
    }

    /** The bytes claimed by entries so far. Some may not be published yet. */
    int used() {
        long claims = claimed.get();
        if (claims <= bytes.length) {
            return (int) claims;
        }
        for (int waits = 0; sealedAt == OPEN; ) {
            waits = Backoff.pause(waits);
        }
        return sealedAt;
    }

    /** Waits for the threads that are copying entries into this range. */
    void awaitPublished(int from, int to) {
        for (int at = from; at < to; at = Encoding.endOfEntry(bytes, at)) {
            for (int waits = 0; (byte) BYTE.getAcquire(bytes, at) == 0; ) {
                waits = Backoff.pause(waits);
            }
        }
    }

    private int claim(int size) {
        long at = claimed.getAndAdd(size);
        if (at + size <= bytes.length) {
            return (int) at;
        }
        if (at <= bytes.length) {
            sealedAt = (int) at;
        }
        return -1;
    }
}
