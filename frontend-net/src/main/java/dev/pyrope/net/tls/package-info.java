/** Turns PEM files into the server's side of TLS, on the JDK's own provider. Touches no socket. */
@NullMarked
package dev.pyrope.net.tls;

import org.jspecify.annotations.NullMarked;
