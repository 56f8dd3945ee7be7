/** Hashes: dictionaries, with a sorted set of the fields that expire. */
@NullMarked
package dev.pyrope.objects.internal.hash;

import org.jspecify.annotations.NullMarked;
