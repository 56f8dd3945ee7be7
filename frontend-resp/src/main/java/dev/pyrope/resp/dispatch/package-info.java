/**
 * The command table, and all that follows from a command's row: lookup, prefetch, locks, queueing, counting, waiting
 * and the choice of thread. Knows no particular command, and features only as hooks.
 */
@NullMarked
package dev.pyrope.resp.dispatch;

import org.jspecify.annotations.NullMarked;
