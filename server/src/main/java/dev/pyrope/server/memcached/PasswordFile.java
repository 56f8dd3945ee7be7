package dev.pyrope.server.memcached;

import dev.pyrope.memcached.Settings.Credential;
import dev.pyrope.server.startup.StartFailure;
import dev.pyrope.server.startup.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads lines of {@code user:password}. What could be read in two ways stops the start, because a guess would lock clients
 * out or let others in. No message shows a line, since it may hold a password.
 */
final class PasswordFile {
    private static final Pattern SPACE_AT_AN_END = Pattern.compile("^\\h|\\h$");
    private static final Pattern NOT_IN_A_NAME = Pattern.compile("[\\h\\p{Cc}\\p{Cf}\"]");

    private PasswordFile() {}

    /** At least one credential. Blank lines, and those that start with #, are skipped. */
    static List<Credential> read(String file) throws StartFailure {
        List<Credential> credentials = new ArrayList<>();
        int number = 0;
        for (String rawLine : TextFile.read(file).lines().toList()) {
            number++;
            // Joining files leaves their byte-order marks at the starts of lines.
            String line = rawLine.replaceFirst("^[\\uFEFF\\h]+", "");
            if (!line.isEmpty() && !line.startsWith("#")) {
                credentials.add(parse(line, file + ", line " + number + ": "));
            }
        }
        if (credentials.isEmpty()) {
            throw new StartFailure(file + " has no line of user:password, so nobody could log in");
        }
        return credentials;
    }

    private static Credential parse(String line, String place) throws StartFailure {
        if (line.contains("\uFFFD") || line.contains("\0")) {
            throw new StartFailure(place + "this is not UTF-8 text; save the file as UTF-8");
        }
        String[] parts = line.split(":", 2);
        if (parts.length < 2 || parts[0].isEmpty() || parts[1].isEmpty()) {
            throw new StartFailure(place + "write a user's name, a colon and a password");
        }
        if (NOT_IN_A_NAME.matcher(parts[0]).find()) {
            throw new StartFailure(place + "the user's name has a space, a quote or an invisible character; remove it");
        }
        if (SPACE_AT_AN_END.matcher(parts[1]).find()) {
            throw new StartFailure(place + "the password starts or ends with a space; remove it");
        }
        if (parts[1].chars().anyMatch(Character::isISOControl)) {
            throw new StartFailure(place + "the password has a control character; remove it");
        }
        return new Credential(parts[0], parts[1]);
    }
}
