/** What all of a store's files have in common: their names, their header, and checksummed runs of bytes. */
@NullMarked
package dev.pyrope.internal.file;

import org.jspecify.annotations.NullMarked;
