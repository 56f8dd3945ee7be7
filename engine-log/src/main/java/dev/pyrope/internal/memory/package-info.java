/** Memory outside the Java heap, and the budget that bounds it. Knows nothing of what is stored there. */
@NullMarked
package dev.pyrope.internal.memory;

import org.jspecify.annotations.NullMarked;
