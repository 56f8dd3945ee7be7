/** Commands on streams. */
@NullMarked
package dev.pyrope.resp.commands.stream;

import org.jspecify.annotations.NullMarked;
