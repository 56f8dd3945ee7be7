/**
 * What keeps a caller's code from harming an engine: the way into a session, and the views that callbacks get. It knows
 * no index and no record layout, so it serves any engine.
 */
@NullMarked
package dev.pyrope.internal.callback;

import org.jspecify.annotations.NullMarked;
