package dev.pyrope.examples.extension;

import dev.pyrope.Value;
import dev.pyrope.extension.CommandException;
import dev.pyrope.extension.Invocation;

/** A command on one key's bytes: the key counts a window's requests, and expires with the window. */
final class Limiter {
    private Limiter() {}

    /** Replies with 0 if the request is admitted, or else with the milliseconds until one will be. */
    static void admit(Invocation call) {
        long limit = call.integer(2);
        long window = call.integer(3);
        if (limit < 1 || window < 1) {
            throw new CommandException("the limit and the window must be positive");
        }
        long now = call.session().now();
        Counter requests = new Counter(call, 1);
        boolean isOpen = requests.expiresAt() != Value.NO_EXPIRY;
        long lastMillisecond = isOpen ? requests.expiresAt() : Counter.sum(now, window - 1);
        long admitted = isOpen ? requests.number() : 0;
        if (admitted < limit) {
            requests.set(admitted + 1, lastMillisecond);
            call.reply().integer(0);
        } else {
            call.reply().integer(lastMillisecond + 1 - now);
        }
    }
}
