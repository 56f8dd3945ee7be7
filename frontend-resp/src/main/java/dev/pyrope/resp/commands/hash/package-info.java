/** Commands on hashes. */
@NullMarked
package dev.pyrope.resp.commands.hash;

import org.jspecify.annotations.NullMarked;
