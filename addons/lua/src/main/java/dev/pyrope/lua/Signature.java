package dev.pyrope.lua;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All that a function is registered with, but for its code. */
record Signature(String name, @Nullable String description, Set<ScriptFlag> flags) {
    /** Functions are told apart, and called, by their names in lower case. */
    String key() {
        return name.toLowerCase(Locale.ROOT);
    }
}
