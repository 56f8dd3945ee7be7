/** The RESP codec: requests in, replies out. Knows no command, no socket and no session. */
@NullMarked
package dev.pyrope.resp.wire;

import org.jspecify.annotations.NullMarked;
