package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.text.Utf8;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where users are kept between starts: in the ACL file, or else in the configuration. The methods block. */
public final class StoredUsers {
    private static final PerServer<StoredUsers> SLOT = new PerServer<>(StoredUsers::new);

    private final Instance instance;
    private final Users users;

    // Guarded by this, which also keeps an earlier save from replacing a later one.
    private @Nullable Path file;
    private boolean wereDeclared;
    private long changesAtStart;

    private StoredUsers(Instance instance) {
        this.instance = instance;
        users = Users.of(instance);
    }

    public static StoredUsers of(Instance instance) {
        return SLOT.of(instance);
    }

    /**
     * Called once the table has every command that a rule may name.
     *
     * @param declared the words of each {@code user} option, by where it was given
     */
    public synchronized void start(@Nullable Path aclFile, Map<String, List<String>> declared) throws IOException {
        file = aclFile;
        wereDeclared = !declared.isEmpty();
        if (aclFile != null && wereDeclared) {
            throw new IOException(
                    "users are declared both in the configuration and by aclfile; keep them in one of the two");
        } else if (aclFile != null) {
            load();
        } else {
            Declarations declarations = new Declarations(instance);
            declared.forEach((place, words) -> declarations.addOption(
                    Utf8.encode(place), words.stream().map(Utf8::encode).toList()));
            users.replaceAll(declarations.users());
        }
        changesAtStart = users.changes();
    }

    /** Replaces all users with the file's, or throws and changes none. */
    public synchronized void load() throws IOException {
        Path source = requireFile();
        List<String> lines;
        try {
            lines = AclFile.read(source);
        } catch (IOException failure) {
            throw new IOException(
                    "Error loading ACLs, opening file '" + source + "': " + AclFile.reason(failure), failure);
        }
        try {
            users.replaceAll(parse(source.toString(), lines));
        } catch (IOException faults) {
            throw new IOException(
                    faults.getMessage()
                            + " WARNING: ACL errors detected, no change to the previously active ACL rules was performed",
                    faults);
        }
    }

    public synchronized void save() throws IOException {
        Path target = requireFile();
        try {
            AclFile.write(target, lines());
        } catch (IOException failure) {
            throw new IOException("There was an error trying to save the ACLs: " + AclFile.reason(failure), failure);
        }
    }

    /** The words of the {@code user} options that the configuration must now have, unless those it has will do. */
    public synchronized Optional<List<List<String>>> changedDeclarations() throws IOException {
        if (file != null || users.changes() == changesAtStart) {
            return Optional.empty();
        }
        List<String> lines = lines();
        if (!wereDeclared
                && lines.equals(List.of(UserDraft.defaultUser(instance).declaration()))) {
            return Optional.of(List.of());
        }
        if (!lines.stream().allMatch(line -> Utf8.encode(Utf8.decode(line)).equals(line))) {
            throw new IOException("a user's name or pattern is not UTF-8, which only an aclfile can hold");
        }
        return Optional.of(lines.stream()
                .map(line ->
                        Rules.split(line).stream().skip(1).map(Utf8::decode).toList())
                .toList());
    }

    /** Some rights have no spelling, as with an empty name. Writing them would spoil the next start. */
    private List<String> lines() throws IOException {
        List<String> lines = new ArrayList<>();
        for (User user : users.all()) {
            String line = user.declaration();
            if (!readsBack(line)) {
                throw new IOException("the name or the rules of the user '" + Utf8.decode(user.name())
                        + "' can't be written as one line of words");
            }
            lines.add(line);
        }
        return lines;
    }

    private boolean readsBack(String line) {
        try {
            return !line.contains("\0")
                    && parse("", List.of(line)).get(0).declaration().equals(line);
        } catch (IOException faults) {
            return false;
        }
    }

    private List<User> parse(String source, List<String> lines) throws IOException {
        Declarations declarations = new Declarations(instance);
        for (int index = 0; index < lines.size(); index++) {
            declarations.addLine(Utf8.encode(source), index + 1, lines.get(index));
        }
        return declarations.users();
    }

    private Path requireFile() throws IOException {
        if (file == null) {
            throw new IOException(
                    "This Redis instance is not configured to use an ACL file. You may want to specify users via the"
                            + " ACL SETUSER command and then issue a CONFIG REWRITE (assuming you have a Redis configuration file set)"
                            + " in order to store users in the Redis configuration.");
        }
        return file;
    }
}
