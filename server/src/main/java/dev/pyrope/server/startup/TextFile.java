package dev.pyrope.server.startup;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a file that a person wrote, in UTF-8, UTF-16 or UTF-32. */
public final class TextFile {
    /** The file name that stands for standard input. */
    public static final String STANDARD_INPUT = "-";

    /** The longest file that is read. */
    public static final int MAX_BYTES = 16 << 20;

    private TextFile() {}

    /** The text, with any byte-order mark, and U+FFFD for bytes that could not be decoded. */
    public static String read(String file) throws StartFailure {
        try (InputStream input = file.equals(STANDARD_INPUT) ? System.in : Files.newInputStream(Path.of(file))) {
            byte[] bytes = input.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new StartFailure(file + " is too large to be a configuration file");
            }
            return new String(bytes, charset(bytes));
        } catch (IOException | IllegalArgumentException failure) {
            throw new StartFailure("can't read " + file + ": " + reason(failure));
        }
    }

    /** A file starts with a byte-order mark or with ASCII, whose zero bytes show the width and the order. */
    private static Charset charset(byte[] bytes) {
        if (bytes.length < 4) {
            return bytes.length == 2 && bytes[0] < 0 ? UTF_16 : UTF_8;
        }
        if (bytes[0] == 0 || bytes[0] == (byte) 0xFE) {
            return bytes[1] == 0 ? Charset.forName("UTF-32BE") : UTF_16BE;
        }
        if (bytes[1] == 0 || bytes[0] == (byte) 0xFF) {
            return bytes[2] == 0 && bytes[3] == 0 ? Charset.forName("UTF-32LE") : UTF_16LE;
        }
        return UTF_8;
    }

    /** Why a file could not be used, without its name. */
    public static String reason(Exception failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file";
        }
        return failure instanceof AccessDeniedException ? "permission denied" : String.valueOf(failure.getMessage());
    }
}
