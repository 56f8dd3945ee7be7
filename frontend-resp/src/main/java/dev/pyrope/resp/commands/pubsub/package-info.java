/** Commands on channels. */
@NullMarked
package dev.pyrope.resp.commands.pubsub;

import org.jspecify.annotations.NullMarked;
