/** Puts a cache together: its settings, its parts, its background thread and its figures. */
@NullMarked
package dev.pyrope.cache.internal.cache;

import org.jspecify.annotations.NullMarked;
