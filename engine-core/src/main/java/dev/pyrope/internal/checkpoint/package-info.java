/** Checkpoints, backups and the durability modes: which of the device's files make up the store, and when they are written and deleted. */
@NullMarked
package dev.pyrope.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
