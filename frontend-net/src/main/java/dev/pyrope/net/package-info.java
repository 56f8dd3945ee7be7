/**
 * What a protocol and a transport know of each other. A protocol implements {@link dev.pyrope.net.Protocol} and
 * {@link dev.pyrope.net.Handler}; a transport implements {@link dev.pyrope.net.Endpoint} and
 * {@link dev.pyrope.net.Connection}. Over UDP the two sides are {@link dev.pyrope.net.DatagramHandler} and
 * {@link dev.pyrope.net.DatagramPort}. No type of a networking library appears here.
 */
@NullMarked
package dev.pyrope.net;

import org.jspecify.annotations.NullMarked;
