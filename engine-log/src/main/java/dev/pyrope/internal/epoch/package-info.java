/** Who is inside the store: epochs, the gate of the exclusive mode, and the state machine built on epochs. Touches no raw memory. */
@NullMarked
package dev.pyrope.internal.epoch;

import org.jspecify.annotations.NullMarked;
