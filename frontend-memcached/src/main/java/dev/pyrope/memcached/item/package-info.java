/**
 * The operations on items, which all three protocols use, and the stored form of an item. Only this package reads or
 * writes through a {@link dev.pyrope.Session}. It knows no protocol.
 */
@NullMarked
package dev.pyrope.memcached.item;

import org.jspecify.annotations.NullMarked;
