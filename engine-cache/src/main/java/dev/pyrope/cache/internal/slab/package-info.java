/** The cache's memory: pages, the slab classes that cut them into chunks, and the items in those. Knows no index. */
@NullMarked
package dev.pyrope.cache.internal.slab;

import org.jspecify.annotations.NullMarked;
