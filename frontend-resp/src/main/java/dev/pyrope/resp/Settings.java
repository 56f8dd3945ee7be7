package dev.pyrope.resp;

import java.util.Map;

/**
 * The server's options, as CONFIG GET and CONFIG SET see them. Called from any thread; never blocks.
 *
 * <p>The protocol itself follows some options, where they exist: {@code databases} (16), read once, and
 * {@code proto-max-bulk-len} (512 MB) and those of {@link StorageSettings}, read again after each change. INFO reports
 * {@code maxclients}.
 */
public interface Settings {
    /** Every option's value by its lower-case name, in Redis's form: sizes in bytes, switches as yes or no. */
    Map<String, String> values();

    /** Whether this option, which exists, can change while the server runs. */
    boolean isMutable(String name);

    /**
     * Changes all of these mutable options, or none.
     *
     * @throws Rejected if a value won't do
     */
    void set(Map<String, String> changes) throws Rejected;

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
