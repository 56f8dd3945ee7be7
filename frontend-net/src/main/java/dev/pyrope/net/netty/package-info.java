/**
 * The endpoints built on Netty, and the only package that names it. Bytes go from a socket to the {@code Loop}'s input
 * array, through the handler, and from the loop's output to the socket. A connection owns memory only for what is
 * stuck on that way: input in its {@code Backlog}, output in its {@code Outbox}.
 */
@NullMarked
package dev.pyrope.net.netty;

import org.jspecify.annotations.NullMarked;
