package dev.pyrope.server;

import dev.pyrope.server.startup.Syntax;

/**
 * A row of {@link Options}.
 *
 * @param alias an older name, or empty
 * @param byDefault as a user would write it
 * @param help empty for an option of Redis's that has no effect here
 */
record Option<T>(String name, String alias, Syntax<T> syntax, String byDefault, Change change, String help) {
    /** What CONFIG SET may do with an option. */
    enum Change {
        /** Nothing. */
        NONE,
        /** Repeat its value, so that a tool may write back all that it has read, less what Redis calls immutable. */
        SAME,
        ANY
    }

    /** A value that this option's syntax made. */
    record Choice<T>(Option<T> option, T value) {
        String text() {
            return option.syntax.format().apply(value);
        }
    }

    /** A valid value that asks for what Pyrope lacks. It is never shown, because it may be a password. */
    static final class Unsupported extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        Unsupported(String reason) {
            super(reason);
        }
    }

    /** An alias follows the name, after a bar. */
    static <T> Option<T> of(String names, Syntax<T> syntax, String byDefault, Change change, String help) {
        String[] parts = (names + "|").split("\\|", -1);
        return new Option<>(parts[0], parts[1], syntax, byDefault, change, help);
    }

    boolean isMutable() {
        return change == Change.ANY;
    }

    boolean hasEffect() {
        return !help.isEmpty();
    }

    /** Throws an {@link IllegalArgumentException} with the reason, if the text is no value of this option. */
    Choice<T> parse(String text) {
        return new Choice<>(this, syntax.parse().apply(text));
    }
}
