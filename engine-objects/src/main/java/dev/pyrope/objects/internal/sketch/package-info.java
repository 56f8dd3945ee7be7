/**
 * The work behind {@link dev.pyrope.objects.HyperLogLogs}. The layouts and the hash are Redis's, and can't change.
 *
 * <p>An element's hash chooses one of 16,384 registers, which keeps the highest <i>rank</i> that it has seen: one more
 * than the number of zeros that the rest of the hash ends in.
 */
@NullMarked
package dev.pyrope.objects.internal.sketch;

import org.jspecify.annotations.NullMarked;
