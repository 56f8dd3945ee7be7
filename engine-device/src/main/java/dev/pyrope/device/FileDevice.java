package dev.pyrope.device;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each segment in a file. Until it has locked its directory the device is empty, whatever appears there: those are
 * another device's files.
 */
final class FileDevice implements Device {
    private final Directory directory;
    private final OpenFiles readers;
    private final Set<SteadyFile> writers = ConcurrentHashMap.newKeySet();
    private volatile @Nullable DirectoryLock lock;
    private volatile boolean closed;

    FileDevice(Path path) throws IOException {
        directory = new Directory(path);
        readers = new OpenFiles(directory);
        try {
            if (!directory.segments().isEmpty()) {
                claim(false);
            }
        } catch (AccessDeniedException e) {
            throw explained(e);
        }
    }

    @Override
    public synchronized Appender create(String segment) throws IOException {
        checkOpen();
        Path path = directory.fileOf(segment);
        try {
            if (lock == null) {
                claim(true);
            }
            SteadyFile file = new SteadyFile(path, CREATE_NEW, WRITE);
            writers.add(file);
            return new FileAppender(path.toString(), file, directory, writers::remove);
        } catch (AccessDeniedException e) {
            throw explained(e);
        }
    }

    @Override
    public void read(String segment, long offset, ByteBuffer target) throws IOException {
        Segments.checkOffset(offset);
        if (!isClaimed()) {
            throw missing(segment);
        }
        readers.read(segment, offset, target);
    }

    @Override
    public long size(String segment) throws IOException {
        if (isClaimed()) {
            BasicFileAttributes file = Files.readAttributes(directory.fileOf(segment), BasicFileAttributes.class);
            if (file.isRegularFile()) {
                return file.size();
            }
        }
        throw missing(segment);
    }

    @Override
    public List<String> segments() throws IOException {
        return isClaimed() ? directory.segments() : List.of();
    }

    @Override
    public void delete(String segment) throws IOException {
        Path path = directory.fileOf(segment);
        if (isClaimed() && !Files.isDirectory(path)) {
            Files.deleteIfExists(path);
            readers.forget(segment);
            directory.sync();
        }
    }

    @Override
    public String locate(String segment) {
        return directory.locate(segment);
    }

    @Override
    public synchronized void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        List<Closeable> held = new ArrayList<>(writers);
        held.add(readers::close);
        if (lock != null) {
            held.add(lock);
        }
        Segments.forAll(held, Closeable::close);
    }

    private void claim(boolean wasEmpty) throws IOException {
        directory.make();
        DirectoryLock acquired = DirectoryLock.acquire(directory.path());
        try {
            if (wasEmpty && !directory.segments().isEmpty()) {
                throw new FileSystemException(
                        directory.path().toString(),
                        null,
                        "another store has written to the directory since this one found it empty");
            }
            directory.syncWithSegments();
        } catch (IOException | RuntimeException e) {
            Segments.cleanUp(e, acquired);
            throw e;
        }
        lock = acquired;
    }

    private boolean isClaimed() throws IOException {
        checkOpen();
        return lock != null;
    }

    private void checkOpen() throws IOException {
        if (closed) {
            throw Segments.closed("The device in " + directory.path());
        }
    }

    private NoSuchFileException missing(String segment) {
        return new NoSuchFileException(directory.fileOf(segment).toString());
    }

    /** The JDK's message is the path alone. */
    private static IOException explained(AccessDeniedException cause) {
        IOException failure = new AccessDeniedException(cause.getFile(), null, "permission denied");
        failure.initCause(cause);
        return failure;
    }
}
