/** Runs the codecs: on an event loop as long as nothing has to wait, and otherwise on a worker. */
@NullMarked
package dev.pyrope.memcached.dispatch;

import org.jspecify.annotations.NullMarked;
