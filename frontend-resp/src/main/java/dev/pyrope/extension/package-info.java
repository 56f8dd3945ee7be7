/** Adds commands and object types to the server. Start at {@link dev.pyrope.extension.Extension}. */
@NullMarked
package dev.pyrope.extension;

import org.jspecify.annotations.NullMarked;
