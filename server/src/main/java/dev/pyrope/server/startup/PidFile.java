package dev.pyrope.server.startup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file with the process's id. As in Redis and memcached, the server goes on without it if it can't be written. */
public final class PidFile implements AutoCloseable {
    private final Log log;
    private @Nullable Path written;

    public PidFile(Log log) {
        this.log = log;
    }

    public void write(Path file) {
        try {
            Files.writeString(file, ProcessHandle.current().pid() + "\n");
            written = file;
        } catch (IOException failure) {
            String reason = failure instanceof NoSuchFileException ? "no such directory" : TextFile.reason(failure);
            log.warning("Can't write the pid to " + file + ": " + reason);
        }
    }

    @Override
    public void close() {
        try {
            // A name such as /dev/null is not the server's to remove.
            if (written != null && Files.isRegularFile(written)) {
                Files.delete(written);
            }
        } catch (IOException failure) {
            log.warning("Can't remove " + written + ": " + TextFile.reason(failure));
        }
    }
}
