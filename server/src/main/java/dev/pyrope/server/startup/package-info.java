/**
 * What every command that serves needs in order to start: the syntax of values, text files, host names, the machine's
 * limits and the log. Knows no protocol.
 */
@NullMarked
package dev.pyrope.server.startup;

import org.jspecify.annotations.NullMarked;
