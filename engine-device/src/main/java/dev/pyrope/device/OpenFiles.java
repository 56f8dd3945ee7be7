package dev.pyrope.device;

import static java.nio.file.StandardOpenOption.READ;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The files that are open for reading. Only the most recently read stay so, however many segments there are. The monitor
 * guards changes to the map, and a read of an open file does not take it.
 */
final class OpenFiles {
    static final int MOST_OPEN = 256;

    private final Directory directory;
    private final Map<String, Shared> files = new ConcurrentHashMap<>();

    /** Serves as the clock, since recency matters only when a file is opened. */
    private final AtomicInteger openings = new AtomicInteger();

    private boolean closed;

    OpenFiles(Directory directory) {
        this.directory = directory;
    }

    void read(String segment, long offset, ByteBuffer target) throws IOException {
        Shared shared = files.get(segment);
        if (shared == null || !shared.tryAcquire()) {
            shared = open(segment);
        }
        try {
            shared.lastRead = openings.get();
            shared.file.read(offset, target);
        } finally {
            shared.release();
        }
    }

    /** Called after a file is deleted, so that its space returns and its name can be used again. */
    void forget(String segment) throws IOException {
        Shared shared;
        synchronized (this) {
            shared = files.remove(segment);
        }
        if (shared != null) {
            shared.release(); // Outside the monitor, since the kernel frees the file's blocks now.
        }
    }

    synchronized void close() throws IOException {
        closed = true;
        Segments.forAll(List.copyOf(files.keySet()), this::forget);
    }

    private synchronized Shared open(String segment) throws IOException {
        if (closed) {
            throw Segments.closed("The device in " + directory.path());
        }
        Shared shared = files.get(segment);
        if (shared == null) {
            int now = openings.incrementAndGet();
            if (files.size() == MOST_OPEN) {
                forget(Collections.max(files.entrySet(), Comparator.comparingInt(e -> now - e.getValue().lastRead))
                        .getKey());
            }
            shared = new Shared(new SteadyFile(directory.fileOf(segment), READ), now);
            files.put(segment, shared);
        }
        shared.users.incrementAndGet();
        return shared;
    }

    /** The map counts as one user, so a file that leaves it is closed by its last reader. */
    private static final class Shared {
        final SteadyFile file;
        final AtomicInteger users = new AtomicInteger(1);

        /** Written without ordering. A stale value costs at most the opening of a file. */
        int lastRead;

        Shared(SteadyFile file, int now) {
            this.file = file;
            lastRead = now;
        }

        boolean tryAcquire() {
            return users.getAndUpdate(count -> count == 0 ? 0 : count + 1) != 0;
        }

        void release() throws IOException {
            if (users.decrementAndGet() == 0) {
                file.close();
            }
        }
    }
}
