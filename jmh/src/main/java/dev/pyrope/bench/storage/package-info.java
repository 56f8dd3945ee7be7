/** The command that measures spilling, saving, restarting and checkpoints. Its trials are beside what they drive. */
@NullMarked
package dev.pyrope.bench.storage;

import org.jspecify.annotations.NullMarked;
