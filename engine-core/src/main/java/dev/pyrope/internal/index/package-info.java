/** The hash index: buckets and their locks, the chains of records under them, and growth. Reads records' keys and links, and never their values. */
@NullMarked
package dev.pyrope.internal.index;

import org.jspecify.annotations.NullMarked;
