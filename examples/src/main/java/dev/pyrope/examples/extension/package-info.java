/** A module for the server, with one command of each kind. The examples' jar is that module. */
@NullMarked
package dev.pyrope.examples.extension;

import org.jspecify.annotations.NullMarked;
