/** Commands on lists. */
@NullMarked
package dev.pyrope.resp.commands.list;

import org.jspecify.annotations.NullMarked;
