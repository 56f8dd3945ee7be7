/** Makes room: evicts, reclaims what has expired, moves memory between slab classes, and grows the index. */
@NullMarked
package dev.pyrope.cache.internal.room;

import org.jspecify.annotations.NullMarked;
