/**
 * The thread-safe faces of an engine: {@code byte[]} operations and maps, over a pool of sessions. This package touches
 * only the public {@link dev.pyrope.Session} interface, so it serves any engine.
 */
@NullMarked
package dev.pyrope.internal.view;

import org.jspecify.annotations.NullMarked;
