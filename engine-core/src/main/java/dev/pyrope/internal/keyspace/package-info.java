/** The table from keyspace names to the ids that records carry, and each id's counts. Touches no record. */
@NullMarked
package dev.pyrope.internal.keyspace;

import org.jspecify.annotations.NullMarked;
