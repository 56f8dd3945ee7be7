package dev.pyrope.resp.dispatch;

import dev.pyrope.resp.wire.Request;
import java.util.Set;

/**
 * Some of a command's keys.
 *
 * @param first the first key's index among the arguments
 * @param last the last key's index; -1 is the last argument
 */
public record KeySpec(int first, int last, int step, Set<KeyFlag> flags) {
    /** The highest index that a key of this request can have. */
    public int last(Request request) {
        return last < 0 ? request.count() + last : last;
    }

    public int count(Request request) {
        return (last(request) - first) / step + 1;
    }

    boolean writes() {
        return !flags.contains(KeyFlag.RO);
    }
}
