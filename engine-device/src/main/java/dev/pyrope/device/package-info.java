/** The {@link dev.pyrope.device.Device} interface and its implementations. Knows nothing of what segments hold. */
@NullMarked
package dev.pyrope.device;

import org.jspecify.annotations.NullMarked;
