/**
 * Collections as the values of keys. Start at {@link dev.pyrope.objects.CollectionType}. Places are members of a
 * sorted set: see {@link dev.pyrope.objects.GeoPoint}. {@link dev.pyrope.objects.Bitmaps} and {@link
 * dev.pyrope.objects.HyperLogLogs} work on ordinary values.
 *
 * <p>Only Pyrope implements the interfaces that end in {@code Value}, so they may gain methods.
 */
@NullMarked
package dev.pyrope.objects;

import org.jspecify.annotations.NullMarked;
