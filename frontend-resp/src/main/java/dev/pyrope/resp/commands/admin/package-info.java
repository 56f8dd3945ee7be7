/** Commands that watch and steer the server. */
@NullMarked
package dev.pyrope.resp.commands.admin;

import org.jspecify.annotations.NullMarked;
