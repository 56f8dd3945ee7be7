package dev.pyrope.lua;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A compiled script or a registered function.
 *
 * @param name a script's digest or a function's name
 * @param reference what its interpreter {@linkplain Stack#keep keeps} it under
 * @param flags null for a script without a shebang
 */
record Script(String name, int reference, @Nullable Set<ScriptFlag> flags, boolean isFunction) {}
