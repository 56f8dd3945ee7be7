/** Commands on keys and databases, whatever the keys hold. */
@NullMarked
package dev.pyrope.resp.commands.key;

import org.jspecify.annotations.NullMarked;
