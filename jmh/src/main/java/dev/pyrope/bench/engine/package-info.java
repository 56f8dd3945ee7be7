/** The embedded engine beside ConcurrentHashMap and Caffeine, under JMH. It uses only the public API. */
@NullMarked
package dev.pyrope.bench.engine;

import org.jspecify.annotations.NullMarked;
