/** The work that gives space back, expiry and compaction, and the thread that drives it along with index growth. */
@NullMarked
package dev.pyrope.internal.reclaim;

import org.jspecify.annotations.NullMarked;
