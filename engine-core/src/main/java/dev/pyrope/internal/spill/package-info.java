/** Moves records between memory and the device: flushing and dropping pages, prefetching, and compacting and expiring cold records. Waits for the device only outside steps and epochs. */
@NullMarked
package dev.pyrope.internal.spill;

import org.jspecify.annotations.NullMarked;
