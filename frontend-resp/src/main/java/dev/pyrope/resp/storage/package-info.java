/** Checkpoints and changes of durability, kept off the event loops. Knows no request or reply. */
@NullMarked
package dev.pyrope.resp.storage;

import org.jspecify.annotations.NullMarked;
