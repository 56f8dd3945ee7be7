/** Verifies and repairs the directory of a store that is not running. */
@NullMarked
package dev.pyrope.internal.check;

import org.jspecify.annotations.NullMarked;
