/** The options that commands read while the server runs, as typed values. Knows nothing of commands or the store. */
@NullMarked
package dev.pyrope.resp.settings;

import org.jspecify.annotations.NullMarked;
