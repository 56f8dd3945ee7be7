package dev.pyrope.resp.push;

import java.util.ArrayDeque;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The messages that wait for one client, oldest first. Safe from any thread. Messages are numbered as they arrive, so
 * that a reader can ask for those that had come by some moment.
 */
final class Backlog {
    /** A queue that has held more than this is replaced when it empties, because it never shrinks. */
    private static final int KEPT_SLOTS = 256;

    private final LongAdder heapInUse;
    private ArrayDeque<Message> queue = new ArrayDeque<>(1);
    private boolean grown;
    private boolean closed;
    private volatile long bytes;
    private volatile long arrived;
    private volatile long gone;

    Backlog(LongAdder heapInUse) {
        this.heapInUse = heapInUse;
    }

    /** The sum of the messages' lengths. */
    long bytes() {
        return bytes;
    }

    int size() {
        return (int) Math.max(0, arrived - gone);
    }

    /** How many messages have ever been added. */
    long arrived() {
        return arrived;
    }

    /** How many messages have been taken or dropped. */
    long gone() {
        return gone;
    }

    /** Returns false if the backlog is closed. */
    synchronized boolean add(Message message) {
        if (closed) {
            return false;
        }
        queue.add(message);
        grown |= queue.size() > KEPT_SLOTS;
        heapInUse.add(message.hold());
        bytes += message.length();
        arrived++;
        return true;
    }

    /** Takes the oldest message, if it is among the first {@code count} to have arrived and no longer than this. */
    synchronized @Nullable Message take(long count, int longest) {
        Message first = queue.peek();
        if (first == null || gone >= count || first.length() > longest) {
            return null;
        }
        queue.remove();
        release(first);
        return first;
    }

    synchronized void drop(Predicate<Message> unwanted) {
        for (int left = queue.size(); left > 0; left--) {
            Message message = queue.remove();
            if (unwanted.test(message)) {
                release(message);
            } else {
                queue.add(message);
            }
        }
    }

    /** Drops every message, now and later. Returns false if that was so already. */
    synchronized boolean close() {
        boolean wasOpen = !closed;
        closed = true;
        drop(message -> true);
        return wasOpen;
    }

    private synchronized void release(Message message) {
        heapInUse.add(-message.release());
        bytes -= message.length();
        gone++;
        if (grown && queue.isEmpty()) {
            queue = new ArrayDeque<>(1);
            grown = false;
        }
    }
}
