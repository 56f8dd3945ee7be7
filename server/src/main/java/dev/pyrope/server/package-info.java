/**
 * The {@code pyrope} command, and its server for Redis clients. {@code Flags} and {@code ConfigFile} read directives, {@code Configuration}
 * checks them against the table in {@code Options}, and {@code Server} joins a store, a protocol and an endpoint.
 */
@NullMarked
package dev.pyrope.server;

import org.jspecify.annotations.NullMarked;
