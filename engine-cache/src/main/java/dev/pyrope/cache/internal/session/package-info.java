/** The five operations as callers see them: reads without a lock, and writes under their shard's. */
@NullMarked
package dev.pyrope.cache.internal.session;

import org.jspecify.annotations.NullMarked;
