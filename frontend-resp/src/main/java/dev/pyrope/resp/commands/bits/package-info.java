/** Commands on strings that are bitmaps or HyperLogLogs. */
@NullMarked
package dev.pyrope.resp.commands.bits;

import org.jspecify.annotations.NullMarked;
