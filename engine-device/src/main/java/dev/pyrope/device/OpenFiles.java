package dev.pyrope.device;

import static java.nio.file.StandardOpenOption.READ;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The files that are open for reading. Only the most recently read stay so, however many segments there are. */
final class OpenFiles {
    private static final int MOST_OPEN = 256;

    /** The map counts as one user, so a file that leaves it is closed by its last reader. */
    private static final class Shared {
        final SteadyFile file;
        int users = 1;

        Shared(SteadyFile file) {
            this.file = file;
        }
    }

    /** In the order of use. */
    private final Map<Path, Shared> files = new LinkedHashMap<>(16, 0.75f, true);

    private boolean closed;

    void read(Path path, long offset, ByteBuffer target) throws IOException {
        Shared shared = acquire(path);
        try {
            shared.file.read(offset, target);
        } finally {
            release(shared);
        }
    }

    /** Called after a file is deleted, so that its space returns and its name can be used again. */
    synchronized void forget(Path path) throws IOException {
        Shared shared = files.remove(path);
        if (shared != null) {
            release(shared);
        }
    }

    synchronized void close() throws IOException {
        closed = true;
        Segments.forAll(List.copyOf(files.keySet()), this::forget);
    }

    private synchronized Shared acquire(Path path) throws IOException {
        if (closed) {
            throw Segments.closed("The device of " + path);
        }
        Shared shared = files.get(path);
        if (shared == null) {
            if (files.size() == MOST_OPEN) {
                forget(files.keySet().iterator().next());
            }
            shared = new Shared(new SteadyFile(path, READ));
            files.put(path, shared);
        }
        shared.users++;
        return shared;
    }

    private synchronized void release(Shared shared) throws IOException {
        if (--shared.users == 0) {
            shared.file.close();
        }
    }
}
