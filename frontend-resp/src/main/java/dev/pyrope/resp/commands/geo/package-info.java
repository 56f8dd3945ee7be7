/** Commands on places, which are members of sorted sets. */
@NullMarked
package dev.pyrope.resp.commands.geo;

import org.jspecify.annotations.NullMarked;
