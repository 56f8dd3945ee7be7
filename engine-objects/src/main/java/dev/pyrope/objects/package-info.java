/**
 * Collections as the values of keys. Start at {@link dev.pyrope.objects.CollectionType}.
 *
 * <p>Only Pyrope implements the interfaces that end in {@code Value}, so they may gain methods.
 */
@NullMarked
package dev.pyrope.objects;

import org.jspecify.annotations.NullMarked;
