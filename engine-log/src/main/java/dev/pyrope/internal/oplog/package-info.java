/**
 * The operation log: the effects of every write, in order, so that recovery can redo what came after a checkpoint.
 * {@link dev.pyrope.internal.oplog.Effects} stages an entry, {@link dev.pyrope.internal.oplog.OperationLog} writes it and
 * {@link dev.pyrope.internal.oplog.OperationReader} replays it. Reads records, and knows nothing of the index.
 *
 * <p>A <em>position</em> counts the bytes of all entries so far, without the frames and headers around them. An
 * <em>offset</em> is a place in one segment.
 */
@NullMarked
package dev.pyrope.internal.oplog;

import org.jspecify.annotations.NullMarked;
