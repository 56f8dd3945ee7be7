package dev.pyrope.resp.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.pyrope.resp.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.Objects;

/** The bytes of the ACL file. Its text has one character for each, since a pattern or a password may hold any. */
final class AclFile {
    private static final int MAX_BYTES = 64 << 20;
    private static final String BYTE_ORDER_MARK = Utf8.encode("\uFEFF");

    private AclFile() {}

    /** Takes any line ending, and UTF-16 that starts with its mark. */
    static List<String> read(Path file) throws IOException {
        byte[] bytes;
        try (InputStream input = Files.newInputStream(file)) {
            bytes = input.readNBytes(MAX_BYTES + 1);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IOException("the file is too large");
        }
        String text = new String(bytes, ISO_8859_1);
        if (text.startsWith("\u00ff\u00fe") || text.startsWith("\u00fe\u00ff")) {
            text = Utf8.encode(new String(bytes, UTF_16));
        }
        if (text.contains("\0")) {
            throw new IOException("this is not UTF-8 text; save the file as UTF-8");
        }
        // Joining files leaves their marks at the starts of lines.
        return text.lines()
                .map(line -> line.startsWith(BYTE_ORDER_MARK) ? line.substring(BYTE_ORDER_MARK.length()) : line)
                .toList();
    }

    /** A crash leaves the old file or the new one, whole. It keeps its permissions, and a new one is its owner's alone. */
    static void write(Path link, List<String> lines) throws IOException {
        ByteBuffer rest = ByteBuffer.wrap((String.join("\n", lines) + "\n").getBytes(ISO_8859_1));
        if (rest.remaining() > MAX_BYTES) {
            throw new IOException("the file would be too large to load");
        }
        boolean exists = Files.exists(link);
        Path file = exists ? link.toRealPath() : link.toAbsolutePath();
        Path directory = Objects.requireNonNull(file.getParent());
        Path temporary = Files.createTempFile(directory, ".acl", null);
        try {
            try (FileChannel channel = FileChannel.open(temporary, WRITE)) {
                while (rest.hasRemaining()) {
                    channel.write(rest);
                }
                PosixFileAttributeView access = Files.getFileAttributeView(temporary, PosixFileAttributeView.class);
                if (exists && access != null) {
                    access.setPermissions(Files.getPosixFilePermissions(file));
                }
                channel.force(true);
            }
            Files.move(temporary, file, ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
        }
        try (FileChannel names = FileChannel.open(directory, READ)) {
            names.force(true);
        }
    }

    /** Why the file could not be used, without its name. */
    static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "No such file or directory";
        }
        return failure instanceof AccessDeniedException ? "Permission denied" : String.valueOf(failure.getMessage());
    }
}
