/** Counts of events, and the reports that {@code stats} makes of them in any protocol. */
@NullMarked
package dev.pyrope.memcached.stats;

import org.jspecify.annotations.NullMarked;
