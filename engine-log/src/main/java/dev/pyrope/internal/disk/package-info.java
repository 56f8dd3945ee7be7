/** The part of the hybrid log that is on the device: its frames, the reading of cold records, and the read cache. Takes no key's lock. */
@NullMarked
package dev.pyrope.internal.disk;

import org.jspecify.annotations.NullMarked;
