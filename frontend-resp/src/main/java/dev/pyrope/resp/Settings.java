package dev.pyrope.resp;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The server's options, as CONFIG GET and CONFIG SET see them. Called from any thread.
 *
 * <p>The protocol itself follows some options, where they exist: {@code databases} (16), read once, and each
 * {@link dev.pyrope.resp.settings.Setting} and those of {@link StorageSettings}, read again after each change.
 */
public interface Settings {
    /** Every option's value by its lower-case name, in Redis's form: sizes in bytes, switches as yes or no. */
    Map<String, String> values();

    /** The options' older names, each with the name that it stands for. */
    Map<String, String> aliases();

    /** Whether CONFIG GET shows this option, which exists, only when it is asked for by name. */
    boolean isHidden(String name);

    /** Whether this option, which exists, can change while the server runs. */
    Access access(String name);

    /**
     * Changes all of these mutable options, or none.
     *
     * @throws Rejected if a value won't do
     */
    void set(Map<String, String> changes) throws Rejected;

    /**
     * Makes the configuration file give the present values. Blocks, unlike the other methods.
     *
     * @throws IOException if the file stays as it was
     */
    void rewrite() throws IOException;

    /** The file that {@code aclfile} names. */
    default Optional<Path> aclFile() {
        return Optional.ofNullable(values().get("aclfile"))
                .filter(name -> !name.isEmpty())
                .map(Path::of);
    }

    /** The words of each {@code user} option at the start, by where it was given. */
    default Map<String, List<String>> declaredUsers() {
        return Map.of();
    }

    /** Like {@link #rewrite()}, and also replaces the file's users with those that these words declare. */
    default void rewrite(List<List<String>> users) throws IOException {
        throw new IOException("this configuration can't hold users");
    }

    enum Access {
        MUTABLE,
        IMMUTABLE,
        /** Closed to clients by {@code enable-protected-configs}. */
        PROTECTED
    }

    /** A value that its option does not take. The message says why, such as "argument must be 'yes' or 'no'". */
    final class Rejected extends Exception {
        private static final long serialVersionUID = 1;

        private final String option;

        public Rejected(String option, String reason) {
            super(reason);
            this.option = option;
        }

        public String option() {
            return option;
        }
    }
}
