/** Brings a store that nobody uses yet to the state that its checkpoint and its operation log describe. */
@NullMarked
package dev.pyrope.internal.recovery;

import org.jspecify.annotations.NullMarked;
