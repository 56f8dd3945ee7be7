/** Commands on sets. */
@NullMarked
package dev.pyrope.resp.commands.set;

import org.jspecify.annotations.NullMarked;
