package dev.pyrope.internal.check;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Copies and looks at a store's files. The lock file is left out, since to read it would give the lock up. */
final class Directories {
    private Directories() {}

    /** What a kill would leave, if nothing is being written. */
    static Path copy(Path from, Path to) {
        try (Stream<Path> tree = Files.walk(from)) {
            for (Path path : tree.filter(path -> !path.endsWith("pyrope.lock")).toList()) {
                Files.copy(path, to.resolve(from.relativize(path).toString()));
            }
            return to;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<Path> files(Path directory, String prefix) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.filter(
                            file -> name(file).startsWith(prefix) && name(file).endsWith(".pyrope"))
                    .sorted()
                    .toList();
        }
    }

    static Map<String, ByteBuffer> contents(Path directory) throws IOException {
        Map<String, ByteBuffer> contents = new TreeMap<>();
        for (Path file : files(directory, "")) {
            contents.put(name(file), ByteBuffer.wrap(Files.readAllBytes(file)));
        }
        return contents;
    }

    static void flipBit(Path file, long offset) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        bytes[(int) offset] ^= (byte) (1 << offset % Byte.SIZE);
        Files.write(file, bytes);
    }

    static String name(Path file) {
        return file.getFileName().toString();
    }
}
