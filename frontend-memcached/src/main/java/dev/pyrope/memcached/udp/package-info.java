/**
 * memcached over UDP. Each datagram is shown to the protocol as a connection of its own, so nothing that one sender leaves
 * unfinished can reach another. Knows the frame, and no command.
 */
@NullMarked
package dev.pyrope.memcached.udp;

import org.jspecify.annotations.NullMarked;
