package dev.pyrope.resp.modules;

import org.jspecify.annotations.Nullable;

/** A module was not loaded, and nothing has changed. The message says which and why. */
public final class ModuleException extends RuntimeException {
    private static final long serialVersionUID = 1;

    ModuleException(String path, String reason, @Nullable Throwable cause) {
        super("can't load the module " + path + ": " + reason, cause);
    }
}
