/** Keeps the data within its limit, by deleting the keys that the policy picks. Changes them only through an Editor. */
@NullMarked
package dev.pyrope.internal.eviction;

import org.jspecify.annotations.NullMarked;
