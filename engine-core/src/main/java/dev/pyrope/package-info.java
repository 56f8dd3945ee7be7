/**
 * The public API. {@link dev.pyrope.Store} offers maps and {@code byte[]} operations to any number of threads, and
 * {@link dev.pyrope.Session} is the layer below them, which allocates nothing.
 *
 * <p>Programs implement the callbacks ({@code Reader}, {@code Writer}, {@code Modifier}, {@code Visitor}) and
 * {@code Codec}. Only Pyrope implements the other interfaces, so they may gain methods.
 */
@NullMarked
package dev.pyrope;

import org.jspecify.annotations.NullMarked;
