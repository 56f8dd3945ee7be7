/** What the codecs share: words, numbers and lines, and the state of a connection. Knows no item and no socket. */
@NullMarked
package dev.pyrope.memcached.wire;

import org.jspecify.annotations.NullMarked;
