/** DUMP and RESTORE. */
@NullMarked
package dev.pyrope.resp.commands.dump;

import org.jspecify.annotations.NullMarked;
