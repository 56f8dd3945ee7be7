/** The command line of the benchmarks, which docs/benchmarks.md describes. */
@NullMarked
package dev.pyrope.bench;

import org.jspecify.annotations.NullMarked;
