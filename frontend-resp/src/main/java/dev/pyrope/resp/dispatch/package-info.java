/**
 * The command table, and all that follows from a command's row: lookup, prefetch, locks, queueing and the choice of
 * thread. Knows no particular command.
 */
@NullMarked
package dev.pyrope.resp.dispatch;

import org.jspecify.annotations.NullMarked;
