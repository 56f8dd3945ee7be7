/**
 * What clients are sent without asking: messages on channels, keyspace events, invalidations and the lines of MONITOR.
 * Any thread may post to a client's {@link dev.pyrope.resp.push.Mailbox}, and only that client's loop takes from it.
 * Nothing here waits, and nothing calls into the store while it holds a lock.
 */
@NullMarked
package dev.pyrope.resp.push;

import org.jspecify.annotations.NullMarked;
