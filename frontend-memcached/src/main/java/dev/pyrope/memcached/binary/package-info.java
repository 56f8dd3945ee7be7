/** The binary protocol, with SASL PLAIN. */
@NullMarked
package dev.pyrope.memcached.binary;

import org.jspecify.annotations.NullMarked;
