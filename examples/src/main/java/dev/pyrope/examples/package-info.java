/** Programs that embed Pyrope: a map, a custom modifier and a transaction. Each stands alone. */
@NullMarked
package dev.pyrope.examples;

import org.jspecify.annotations.NullMarked;
