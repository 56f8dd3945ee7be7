/** Puts a store together from its settings, and takes it apart. */
@NullMarked
package dev.pyrope.internal.store;

import org.jspecify.annotations.NullMarked;
