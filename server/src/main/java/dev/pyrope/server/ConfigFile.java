package dev.pyrope.server;

import dev.pyrope.server.startup.StartFailure;
import dev.pyrope.server.startup.TextFile;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a redis.conf, in UTF-8, UTF-16 or UTF-32 and with any line ending, and the files that it includes. */
final class ConfigFile {
    private static final int MAX_INCLUDE_DEPTH = 16;

    private ConfigFile() {}

    static List<Directive> read(String file) throws StartFailure {
        return read(file, 0);
    }

    /** Reads text as if the file held it. */
    static List<Directive> parse(String text, String file) throws StartFailure {
        return parse(text, file, 0);
    }

    /** Whether a line is blank or a comment. */
    static boolean isRemark(String line) {
        return trim(line).isBlank() || trim(line).startsWith("#");
    }

    static String trim(String line) {
        // Joining files leaves their byte-order marks at the starts of lines.
        return line.replaceFirst("^[\\uFEFF\\h]+", "");
    }

    /** The directive itself, or what it includes. */
    static List<Directive> expand(Directive directive) throws StartFailure {
        return expand(directive, 0);
    }

    private static List<Directive> read(String file, int depth) throws StartFailure {
        return parse(TextFile.read(file), file, depth);
    }

    private static List<Directive> parse(String text, String file, int depth) throws StartFailure {
        List<Directive> directives = new ArrayList<>();
        int number = 0;
        for (String line : text.lines().toList()) {
            String place = file + ", line " + ++number;
            if (!isRemark(line)) {
                List<String> words = words(trim(line), place);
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
            throw include.failure("can't list " + pattern + ": " + TextFile.reason(failure));
        }
        return files.stream().sorted().toList();
    }
}
