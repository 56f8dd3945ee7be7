package dev.pyrope.server;

import dev.pyrope.server.startup.Syntax;

/**
 * A row of {@link Options}.
 *
 * @param byDefault as a user would write it
 * @param isMutable whether CONFIG SET may change it
 */
record Option<T>(String name, Syntax<T> syntax, String byDefault, boolean isMutable, String help) {
    /** A value that this option's syntax made. */
    record Setting<T>(Option<T> option, T value) {
        String text() {
            return option.syntax.format().apply(value);
        }
    }

    /** Throws an {@link IllegalArgumentException} with the reason, if the text is no value of this option. */
    Setting<T> parse(String text) {
        return new Setting<>(this, syntax.parse().apply(text));
    }
}
