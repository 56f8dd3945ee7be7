/** What the server remembers of its own slowness and pace. Knows neither commands nor the store. */
@NullMarked
package dev.pyrope.resp.stats;

import org.jspecify.annotations.NullMarked;
