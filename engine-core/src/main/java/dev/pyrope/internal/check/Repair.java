package dev.pyrope.internal.check;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.pyrope.ObjectType;
import dev.pyrope.device.Device;
import dev.pyrope.internal.check.Inspection.Remains;
import dev.pyrope.internal.checkpoint.Catalog;
import dev.pyrope.internal.checkpoint.Checkpoint;
import dev.pyrope.internal.file.FileKind;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The changes that a repair makes to a directory, in an order that may be cut off anywhere.
 *
 * <p>The original files are first linked into a directory of their own. No file is ever written twice, so they stay as
 * they are. A rebuilt store is made aside and then moved in: the old checkpoint goes first and the new one comes last, so
 * that no store opens on a mixture of the two.
 */
final class Repair {
    private static final String WORK = "repairing";
    private static final String ORIGINALS = "damaged-";

    /** Windows can't open a directory, and logs its entries by itself. */
    private static final boolean SYNCS_DIRECTORIES = File.separatorChar == '/';

    private final Path directory;
    private final Path work;
    private final Device device;
    private final List<ObjectType<?>> types;
    private final Runnable afterStep;

    /**
     * The outcome.
     *
     * @param keys those of the rebuilt store, or -1 if only the operation log was cut
     */
    record Result(Path originals, long keys) {}

    /** The device is the directory's, and holds its lock. */
    Repair(Path directory, Device device, List<ObjectType<?>> types, Runnable afterStep) {
        this.directory = directory;
        this.device = device;
        this.types = types;
        this.afterStep = afterStep;
        work = directory.resolve(WORK);
    }

    /** Whether an earlier repair stopped while it moved its store in. */
    boolean isHalfInstalled() throws IOException {
        if (!Files.isDirectory(work) || hasCheckpoint(device)) {
            return false;
        }
        try (Device rebuilt = Device.files(work)) {
            return hasCheckpoint(rebuilt);
        }
    }

    Result run(Remains remains) throws IOException {
        cleanUp();
        try {
            if (remains.hasSoundFiles()) {
                Path originals = keepOriginals();
                remains.operations().cut(device);
                afterStep.run();
                return new Result(originals, -1);
            }
            long keys;
            try (Device target = Device.files(work)) {
                keys = Rebuild.into(target, device, remains, types);
            }
            afterStep.run();
            Path originals = keepOriginals();
            Catalog.keepOnly(device, remains.checkpoint());
            device.delete(remains.checkpoint().segment());
            afterStep.run();
            install();
            return new Result(originals, keys);
        } finally {
            if (!isHalfInstalled()) {
                cleanUp();
            }
        }
    }

    /** Moves the rebuilt store into the directory, which has no checkpoint. */
    void install() throws IOException {
        Checkpoint checkpoint;
        List<String> segments;
        try (Device rebuilt = Device.files(work)) {
            checkpoint = Catalog.newest(rebuilt);
            segments = rebuilt.segments();
        }
        for (String segment : segments) {
            if (!FileKind.CHECKPOINT.names(segment)) {
                moveIn(segment);
            }
        }
        sync(directory);
        if (checkpoint != null) {
            moveIn(checkpoint.segment());
            sync(directory);
            Catalog.keepOnly(device, checkpoint);
        }
    }

    /** Removes what a repair made aside. */
    void cleanUp() throws IOException {
        if (Files.exists(work)) {
            try (Stream<Path> tree = Files.walk(work)) {
                for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    private Path keepOriginals() throws IOException {
        Path links = Files.createDirectories(work.resolve("originals"));
        for (String segment : Catalog.segments(device)) {
            Path file = fileOf(segment);
            linkOrCopy(file, links.resolve(file.getFileName()));
            afterStep.run();
        }
        sync(links);
        int number = 1;
        while (Files.exists(directory.resolve(ORIGINALS + number))) {
            number++;
        }
        Path originals = Files.move(links, directory.resolve(ORIGINALS + number), ATOMIC_MOVE);
        sync(directory);
        afterStep.run();
        return originals;
    }

    /** The device deletes a file that is in the way, so that it forgets having opened it. */
    private void moveIn(String segment) throws IOException {
        Path file = fileOf(segment);
        device.delete(segment);
        Files.move(work.resolve(file.getFileName()), file, ATOMIC_MOVE);
        afterStep.run();
    }

    private Path fileOf(String segment) {
        return Path.of(device.locate(segment));
    }

    private static boolean hasCheckpoint(Device device) throws IOException {
        return device.segments().stream().anyMatch(FileKind.CHECKPOINT::names);
    }

    private static void linkOrCopy(Path file, Path link) throws IOException {
        try {
            Files.createLink(link, file.toRealPath());
        } catch (UnsupportedOperationException | FileSystemException e) {
            try (FileChannel copy = FileChannel.open(Files.copy(file, link), WRITE)) {
                copy.force(true);
            }
        }
    }

    private static void sync(Path directory) throws IOException {
        if (SYNCS_DIRECTORIES) {
            try (FileChannel entries = FileChannel.open(directory, READ)) {
                entries.force(true);
            }
        }
    }
}
