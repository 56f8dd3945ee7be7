package dev.pyrope.internal.oplog;

import java.util.ArrayDeque;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The appending end of the list of {@link Page}s that wait for the device. It grows rather than make anyone wait, and
 * says when it is too long. Its lock is taken once for each page, and is never held for I/O.
 */
final class Backlog {
    private static final int SMALLEST_PAGE = 256;

    private final int limit;
    private final int pageSize;
    private final ArrayDeque<byte[]> spares = new ArrayDeque<>();
    private volatile Page last;
    private volatile boolean behind;
    private volatile boolean hasIgnored;

    /** The memory of large entries, and of all pages but the last. */
    private long held;

    private boolean stopped;

    Backlog(long position, int limit) {
        this.limit = limit;
        pageSize = Math.max(SMALLEST_PAGE, Math.min(limit / 4, Frame.LARGEST_PAYLOAD));
        last = new Page(position, Page.NO_ROOM, null, true);
    }

    Page last() {
        return last;
    }

    long tail() {
        Page page = last;
        return page.start + page.used();
    }

    boolean isBehind() {
        return behind;
    }

    /** Whether an entry came after {@link #stop}. */
    boolean hasIgnored() {
        return hasIgnored;
    }

    /** Whether the effects are few enough to be copied into a page. */
    boolean isSmall(Effects effects) {
        return !effects.isSpilled() && effects.buffered() <= pageSize / 2;
    }

    /** Appends small effects, starting a page if need be. */
    synchronized void append(Effects effects, long version) {
        while (!last.tryAppend(effects.buffer(), effects.buffered(), version)) {
            if (stopped) {
                hasIgnored = true;
                return;
            }
            turn(spares.isEmpty() ? new byte[pageSize] : spares.pop(), null, false);
        }
    }

    /** Takes a large entry over. */
    synchronized void append(Spill entry) {
        if (stopped) {
            hasIgnored = true;
            entry.free();
        } else {
            turn(Page.NO_ROOM, entry, false);
        }
    }

    synchronized long roll() {
        if (!stopped) {
            turn(Page.NO_ROOM, null, true);
        }
        return tail();
    }

    /** Ignores entries from now on. */
    synchronized void stop() {
        stopped = true;
        last.seal();
        spares.clear();
    }

    /** Takes back a page that is written and is not the last. */
    void release(Page page) {
        Arrays.fill(page.bytes, 0, page.used(), (byte) 0);
        synchronized (this) {
            if (page.bytes.length > 0 && spares.size() <= limit / pageSize && !stopped) {
                spares.push(page.bytes);
            }
            hold(-page.bytes.length);
        }
    }

    synchronized void release(Spill written) {
        hold(-written.size());
    }

    private void turn(byte[] zeros, @Nullable Spill leading, boolean beginsSegment) {
        Page full = last;
        long leadingSize = leading == null ? 0 : leading.size();
        Page page = new Page(full.seal() + leadingSize, zeros, leading, beginsSegment);
        full.next = page;
        last = page;
        hold(full.bytes.length + leadingSize);
    }

    private void hold(long bytes) {
        held += bytes;
        behind = held > 0 && held >= limit;
    }
}
