package dev.pyrope.bench.method;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import picocli.CommandLine.Option;

/** A new directory, which is deleted with all that it holds. */
public final class Scratch implements AutoCloseable {
    private static final Set<Scratch> OPEN = ConcurrentHashMap.newKeySet();

    /** The option that says where. */
    public static final class Place {
        @Option(
                names = "--dir",
                paramLabel = "DIR",
                description = "A directory on the disk to measure (default: ${DEFAULT-VALUE}).")
        Path parent = Path.of(System.getProperty("java.io.tmpdir"));

        public Scratch newScratch() throws IOException {
            return new Scratch(parent);
        }
    }

    private final Path path;

    private Scratch(Path parent) throws IOException {
        if (!Files.isDirectory(parent) || !Files.isWritable(parent)) {
            throw new IOException(parent + " is not a directory that can be written");
        }
        path = Files.createTempDirectory(parent, "pyrope-bench").toAbsolutePath();
        OPEN.add(this);
    }

    /** For a run that a signal ends. */
    public static void closeAll() {
        OPEN.forEach(Scratch::close);
    }

    public Path path() {
        return path;
    }

    /** The lengths of all the files in a directory and below it. Files may come and go meanwhile. */
    public static long bytesIn(Path directory) {
        long bytes = 0;
        for (File file : list(directory.toFile())) {
            bytes += file.isDirectory() ? bytesIn(file.toPath()) : file.length();
        }
        return bytes;
    }

    @Override
    public void close() {
        delete(path.toFile());
        OPEN.remove(this);
    }

    private static void delete(File file) {
        for (File child : list(file)) {
            delete(child);
        }
        file.delete();
    }

    private static File[] list(File directory) {
        File[] files = directory.listFiles();
        return files != null ? files : new File[0];
    }
}
