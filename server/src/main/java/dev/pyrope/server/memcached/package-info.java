/**
 * {@code pyrope memcached}. {@code Getopt} splits the arguments, {@code CommandLine} checks them against the table in
 * {@code FlagTable}, and {@code MemcachedServer} joins an engine, the protocol and its sockets.
 */
@NullMarked
package dev.pyrope.server.memcached;

import org.jspecify.annotations.NullMarked;
