/** The entry point, {@link dev.pyrope.resp.RespProtocol}, and what it needs from the server around it. */
@NullMarked
package dev.pyrope.resp;

import org.jspecify.annotations.NullMarked;
