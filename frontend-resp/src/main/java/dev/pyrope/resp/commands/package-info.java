/**
 * One class for each family of commands, with its rows of the table and their actions. Actions reach data through the
 * session of their {@link dev.pyrope.resp.dispatch.Call}, and take no locks themselves.
 */
@NullMarked
package dev.pyrope.resp.commands;

import org.jspecify.annotations.NullMarked;
