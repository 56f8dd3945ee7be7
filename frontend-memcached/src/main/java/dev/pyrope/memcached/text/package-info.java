/** The text protocol: framing for all its lines, and the commands other than the meta ones. */
@NullMarked
package dev.pyrope.memcached.text;

import org.jspecify.annotations.NullMarked;
