/** The record layout, and the space that records live in: log pages, free lists and blobs. Knows no index and takes no key's lock. */
@NullMarked
package dev.pyrope.internal.log;

import org.jspecify.annotations.NullMarked;
