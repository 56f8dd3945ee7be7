/** Commands on values that are bytes. */
@NullMarked
package dev.pyrope.resp.commands.string;

import org.jspecify.annotations.NullMarked;
