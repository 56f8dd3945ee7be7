/** The meta commands, which arrive as lines of the text protocol. */
@NullMarked
package dev.pyrope.memcached.meta;

import org.jspecify.annotations.NullMarked;
