/** The work behind {@link dev.pyrope.objects.Bitmaps}, on values where they lie. */
@NullMarked
package dev.pyrope.objects.internal.bits;

import org.jspecify.annotations.NullMarked;
