/** Sorted sets: a counted tree of packed leaves for their order, and a table for their scores. */
@NullMarked
package dev.pyrope.objects.internal.sorted;

import org.jspecify.annotations.NullMarked;
