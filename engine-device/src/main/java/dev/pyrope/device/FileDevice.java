package dev.pyrope.device;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Keeps each segment in a file of its name and {@value #SUFFIX}. A file survives a crash only with its directory entry. */
final class FileDevice implements Device {
    private static final String SUFFIX = ".pyrope";

    /** Windows can't open a directory, and its file systems log their entries by themselves. */
    private static final boolean SYNCS_DIRECTORIES = File.separatorChar == '/';

    private final Path directory;
    private final OpenFiles readers = new OpenFiles();
    private final Set<SteadyFile> writers = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    FileDevice(Path directory) throws IOException {
        this.directory = directory.toAbsolutePath();
        makeDirectory(this.directory);
    }

    @Override
    public synchronized Appender create(String segment) throws IOException {
        SteadyFile file = new SteadyFile(pathOf(segment), CREATE_NEW, WRITE);
        writers.add(file);
        return new FileAppender(file);
    }

    @Override
    public void read(String segment, long offset, ByteBuffer target) throws IOException {
        Segments.checkOffset(offset);
        readers.read(pathOf(segment), offset, target);
    }

    @Override
    public long size(String segment) throws IOException {
        return Files.size(pathOf(segment));
    }

    @Override
    public List<String> segments() throws IOException {
        checkOpen();
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(SUFFIX))
                    .map(name -> name.substring(0, name.length() - SUFFIX.length()))
                    .filter(Segments::isName)
                    .sorted()
                    .toList();
        } catch (UncheckedIOException e) {
            throw new IOException("Can't list " + directory, e);
        }
    }

    @Override
    public void delete(String segment) throws IOException {
        Path path = pathOf(segment);
        Files.deleteIfExists(path);
        readers.forget(path);
        syncDirectory(directory);
    }

    @Override
    public String locate(String segment) {
        return directory + File.separator + segment + SUFFIX;
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        try {
            Segments.forAll(writers, SteadyFile::close);
        } finally {
            readers.close();
        }
    }

    private Path pathOf(String segment) throws IOException {
        checkOpen();
        return directory.resolve(Segments.checkName(segment) + SUFFIX);
    }

    private void checkOpen() throws IOException {
        if (closed) {
            throw Segments.closed("The device in " + directory);
        }
    }

    private static void makeDirectory(Path path) throws IOException {
        Path parent = path.getParent();
        if (parent == null || Files.isDirectory(path)) {
            return;
        }
        if (Files.exists(path)) {
            throw new NotDirectoryException(path.toString());
        }
        makeDirectory(parent);
        Files.createDirectories(path);
        syncDirectory(parent);
    }

    private static void syncDirectory(Path path) throws IOException {
        if (SYNCS_DIRECTORIES) {
            try (SteadyFile entries = new SteadyFile(path, READ)) {
                entries.sync();
            }
        }
    }

    private final class FileAppender implements Appender {
        private final SteadyFile file;
        private long size;
        private boolean isEntrySynced;

        FileAppender(SteadyFile file) {
            this.file = file;
        }

        @Override
        public void append(ByteBuffer source) throws IOException {
            int length = source.remaining();
            file.write(size, source);
            size += length;
        }

        @Override
        public void sync() throws IOException {
            file.sync();
            if (!isEntrySynced) {
                syncDirectory(directory);
                isEntrySynced = true;
            }
        }

        @Override
        public void close() throws IOException {
            try (file) {
                if (file.isOpen()) {
                    sync();
                }
            } finally {
                writers.remove(file);
            }
        }
    }
}
