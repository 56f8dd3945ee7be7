/** SORT. */
@NullMarked
package dev.pyrope.resp.commands.sort;

import org.jspecify.annotations.NullMarked;
