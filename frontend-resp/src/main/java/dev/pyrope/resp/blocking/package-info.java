/**
 * Who waits for which key, in what order and for how long. It hears of changes from the store, and knows nothing of
 * commands or connections.
 */
@NullMarked
package dev.pyrope.resp.blocking;

import org.jspecify.annotations.NullMarked;
