/**
 * Who a client is, and what it may do. A {@code User} never changes: rules make a new one, which its {@code Account}
 * then holds. A client's {@code Login} intercepts its commands only while it could refuse one. Names, patterns and
 * passwords have one character for each byte, as on the wire.
 */
@NullMarked
package dev.pyrope.resp.access;

import org.jspecify.annotations.NullMarked;
