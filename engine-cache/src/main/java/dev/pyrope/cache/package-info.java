/** An embedded cache. It shares {@link dev.pyrope.Session} and {@link dev.pyrope.Codec} with the store. */
@NullMarked
package dev.pyrope.cache;

import org.jspecify.annotations.NullMarked;
