/** Commands on sorted sets. */
@NullMarked
package dev.pyrope.resp.commands.sorted;

import org.jspecify.annotations.NullMarked;
