/** Kinds of argument and of row that several families share. */
@NullMarked
package dev.pyrope.resp.commands.syntax;

import org.jspecify.annotations.NullMarked;
