package dev.pyrope.device;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A directory in which each segment is a regular file of its name and {@value #SUFFIX}. It need not exist yet. */
final class Directory {
    private static final String SUFFIX = ".pyrope";

    /** Windows can't open a directory, and logs its entries by itself. It syncs only a file that is open for writing. */
    private static final boolean UNIX = File.separatorChar == '/';

    private final Path path;

    Directory(Path path) {
        this.path = path.toAbsolutePath();
    }

    Path path() {
        return path;
    }

    Path fileOf(String segment) {
        return path.resolve(Segments.checkName(segment) + SUFFIX);
    }

    String locate(String segment) {
        return path + File.separator + segment + SUFFIX;
    }

    /** In ascending order. */
    List<String> segments() throws IOException {
        refuseFile(path);
        List<String> segments = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(path)) {
            for (Path file : files) {
                String name = file.getFileName().toString();
                String segment = name.endsWith(SUFFIX) ? name.substring(0, name.length() - SUFFIX.length()) : "";
                if (Segments.isName(segment) && Files.isRegularFile(file)) {
                    segments.add(segment);
                }
            }
        } catch (NoSuchFileException e) {
            return List.of();
        } catch (DirectoryIteratorException e) {
            throw new IOException("Can't list " + path + ": " + e.getCause(), e);
        }
        segments.sort(null);
        return List.copyOf(segments);
    }

    /** Makes the directory and those above it as need be, so that they survive a crash. */
    void make() throws IOException {
        if (!Files.isDirectory(path)) {
            make(path);
        } else if (path.getParent() != null) {
            try {
                sync(path.getParent());
            } catch (FileSystemException e) {
                // Its maker may not have synced it, but a parent that is unreadable or read-only must not stop a store.
            }
        }
    }

    /** A new or deleted file stays so after a crash only once this has returned. */
    void sync() throws IOException {
        sync(path);
    }

    /** Syncs what a killed process left in the page cache, which a crash of the machine could still take back. */
    void syncWithSegments() throws IOException {
        for (String segment : segments()) {
            try (SteadyFile file = new SteadyFile(fileOf(segment), UNIX ? READ : WRITE)) {
                file.sync();
            }
        }
        sync();
    }

    private static void make(Path directory) throws IOException {
        Path parent = directory.getParent();
        if (parent != null && !Files.isDirectory(directory)) {
            refuseFile(directory);
            make(parent);
            Files.createDirectories(directory);
            sync(parent);
        }
    }

    private static void refuseFile(Path directory) throws IOException {
        if (Files.exists(directory) && !Files.isDirectory(directory)) {
            throw new FileSystemException(directory.toString(), null, "it is not a directory");
        }
    }

    private static void sync(Path directory) throws IOException {
        if (UNIX) {
            try (SteadyFile entries = new SteadyFile(directory, READ)) {
                entries.syncEntries();
            }
        }
    }
}
