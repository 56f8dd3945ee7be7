package dev.pyrope.extension;

import java.util.List;

/**
 * A module of the server. Its jar names the one class that implements this, which has a public constructor without
 * parameters, in {@code META-INF/services/dev.pyrope.extension.Extension}.
 *
 * <p>A module runs with all the rights of the server's process.
 */
public interface Extension {
    /** Up to 64 small letters, digits, dots, dashes and underscores. It is stored with the module's objects. */
    String name();

    /** What MODULE LIST shows. */
    int version();

    /**
     * Names the module's types and commands. Called once, perhaps before the store is open. If it throws, nothing of the
     * module is loaded.
     *
     * @param arguments the words that follow the jar's path in {@code loadmodule} or MODULE LOAD
     */
    void load(Registry registry, List<String> arguments);
}
