/** Optimistic cuckoo hashing, in shards that each have one writer at a time. It follows an entry only to compare a key. */
@NullMarked
package dev.pyrope.cache.internal.index;

import org.jspecify.annotations.NullMarked;
