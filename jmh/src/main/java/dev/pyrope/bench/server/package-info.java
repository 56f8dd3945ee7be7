/** The server beside redis-server. It talks only to processes that it started, over loopback. */
@NullMarked
package dev.pyrope.bench.server;

import org.jspecify.annotations.NullMarked;
