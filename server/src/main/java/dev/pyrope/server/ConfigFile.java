package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a redis.conf, in UTF-8, UTF-16 or UTF-32 and with any line ending, and the files that it includes. */
final class ConfigFile {
    /** The file name that stands for standard input. */
    static final String STANDARD_INPUT = "-";

    private static final int MAX_BYTES = 16 << 20;
    private static final int MAX_INCLUDE_DEPTH = 16;

    private ConfigFile() {}

    static List<Directive> read(String file) throws StartFailure {
        return read(file, 0);
    }

    /** The directive itself, or what it includes. */
    static List<Directive> expand(Directive directive) throws StartFailure {
        return expand(directive, 0);
    }

    private static List<Directive> read(String file, int depth) throws StartFailure {
        List<Directive> directives = new ArrayList<>();
        int number = 0;
        for (String rawLine : text(file).lines().toList()) {
            String place = file + ", line " + ++number;
            // Joining files leaves their byte-order marks at the starts of lines.
            String line = rawLine.replaceFirst("^[\\uFEFF\\h]+", "");
            if (!line.isBlank() && !line.startsWith("#")) {
                List<String> words = words(line, place);
                directives.addAll(expand(new Directive(words.get(0), words.subList(1, words.size()), place), depth));
            }
        }
        return directives;
    }

    private static List<String> words(String line, String place) throws StartFailure {
        if (line.contains("\uFFFD") || line.contains("\0")) {
            throw new StartFailure(place + ": this is not UTF-8 text; save the file as UTF-8");
        }
        try {
            return Words.split(line);
        } catch (IllegalArgumentException malformed) {
            throw new StartFailure(place + ": " + malformed.getMessage());
        }
    }

    private static List<Directive> expand(Directive directive, int depth) throws StartFailure {
        if (!directive.name().equals("include")) {
            return List.of(directive);
        }
        if (depth == MAX_INCLUDE_DEPTH) {
            throw directive.failure("files include each other more than " + MAX_INCLUDE_DEPTH + " deep");
        }
        List<Directive> included = new ArrayList<>();
        for (String file : matches(directive)) {
            included.addAll(read(file, depth + 1));
        }
        return included;
    }

    /** The files that an include names. Its last part may have wildcards, and then may match nothing. */
    private static List<String> matches(Directive include) throws StartFailure {
        String pattern = include.onlyWord();
        int name = pattern.lastIndexOf('/') + 1;
        if (!pattern.substring(name).matches(".*[*?\\[].*")) {
            return List.of(pattern);
        }
        List<String> files = new ArrayList<>();
        try (DirectoryStream<Path> found =
                Files.newDirectoryStream(Path.of(pattern.substring(0, name)), pattern.substring(name))) {
            found.forEach(file -> files.add(file.toString()));
        } catch (NoSuchFileException noDirectory) {
            return List.of();
        } catch (IOException | IllegalArgumentException failure) {
            throw include.failure("can't list " + pattern + ": " + reason(failure));
        }
        return files.stream().sorted().toList();
    }

    private static String text(String file) throws StartFailure {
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

    private static String reason(Exception failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file";
        }
        return failure instanceof AccessDeniedException ? "permission denied" : String.valueOf(failure.getMessage());
    }
}
