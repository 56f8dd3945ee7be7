/**
 * Loads modules, and makes their commands rows of the command table. A module sees only {@code dev.pyrope.extension},
 * whose implementations here stand between it and the connection, the session and the other keys.
 */
@NullMarked
package dev.pyrope.resp.modules;

import org.jspecify.annotations.NullMarked;
