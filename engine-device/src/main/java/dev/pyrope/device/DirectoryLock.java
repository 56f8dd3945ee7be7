package dev.pyrope.device;

import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;

/**
 * Keeps other devices out of a directory, by a lock on an empty file that ends with the process at the latest.
 *
 * <p>On Unix, closing any descriptor of a file drops the whole process's lock on it. So a lock file is opened once, and
 * is never closed while another in this process holds the lock, even through another class loader.
 */
final class DirectoryLock implements Closeable {
    static final String FILE = "pyrope.lock";

    /** By the file's identity, since many paths may lead to it. Also the monitor for all locking. */
    private static final Map<Object, SteadyFile> OPEN = new HashMap<>();

    private final Object identity;
    private final SteadyFile file;

    private DirectoryLock(Object identity, SteadyFile file) {
        this.identity = identity;
        this.file = file;
    }

    static DirectoryLock acquire(Path directory) throws IOException {
        synchronized (OPEN) {
            DirectoryLock lock = open(directory.resolve(FILE));
            try {
                if (lock.file.tryLock()) {
                    return lock;
                }
                throw inUse(directory, "another process");
            } catch (OverlappingFileLockException e) {
                throw inUse(directory, "another store or device in this process");
            } catch (IOException e) {
                lock.close();
                throw e;
            }
        }
    }

    /** The file stays. Were it deleted, one process could lock the old file while another locks a new one. */
    @Override
    public void close() throws IOException {
        synchronized (OPEN) {
            OPEN.remove(identity, file);
            file.close();
        }
    }

    private static DirectoryLock open(Path path) throws IOException {
        try {
            Files.createFile(path);
        } catch (FileAlreadyExistsException e) {
            // The usual case, in which the file has not been opened.
        }
        Object key = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
        Object identity = key != null ? key : path.toRealPath();
        SteadyFile file = OPEN.get(identity);
        if (file == null) {
            file = new SteadyFile(path, WRITE);
            OPEN.put(identity, file);
        }
        return new DirectoryLock(identity, file);
    }

    private static IOException inUse(Path directory, String user) {
        return new FileSystemException(
                directory.toString(), null, "the directory is locked, because it is in use by " + user);
    }
}
