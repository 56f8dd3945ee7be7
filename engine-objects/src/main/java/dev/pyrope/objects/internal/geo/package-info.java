/** Geometry on a sphere, and the grid that turns positions into scores. Sees sorted sets through their interface alone. */
@NullMarked
package dev.pyrope.objects.internal.geo;

import org.jspecify.annotations.NullMarked;
