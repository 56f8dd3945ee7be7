/** The entry point, {@link dev.pyrope.memcached.MemcachedProtocol}, and what it needs from the server around it. */
@NullMarked
package dev.pyrope.memcached;

import org.jspecify.annotations.NullMarked;
