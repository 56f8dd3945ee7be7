/** Maps from bytes to bytes, in a form for each size, and what hashes and sets share on top of them. */
@NullMarked
package dev.pyrope.objects.internal.table;

import org.jspecify.annotations.NullMarked;
