/**
 * Streams. Entries lie in packed blocks, and pending entries in pages of numbers; a tree over each finds the one for an
 * ID. Only the views and {@code Operations} know of logging.
 */
@NullMarked
package dev.pyrope.objects.internal.stream;

import org.jspecify.annotations.NullMarked;
