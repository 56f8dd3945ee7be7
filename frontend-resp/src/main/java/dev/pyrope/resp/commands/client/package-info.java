/** Commands on the connection and on other clients. */
@NullMarked
package dev.pyrope.resp.commands.client;

import org.jspecify.annotations.NullMarked;
