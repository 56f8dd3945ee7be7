/** What the benchmarks share: the data, the alternating rounds, medians and the table of results. */
@NullMarked
package dev.pyrope.bench.method;

import org.jspecify.annotations.NullMarked;
