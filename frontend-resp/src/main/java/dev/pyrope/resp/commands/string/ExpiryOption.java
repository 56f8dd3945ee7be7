package dev.pyrope.resp.commands.string;

import dev.pyrope.Value;
import dev.pyrope.resp.commands.syntax.Deadline;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import org.jspecify.annotations.Nullable;

/**
 * The option of SET and GETEX that is about expiry: a {@link Deadline} with its number, or one other word. An option may
 * be repeated, and then the last counts, but two different ones are a syntax error. Reusable.
 */
final class ExpiryOption {
    private final String word;
    private boolean hasWord;
    private @Nullable Deadline deadline;
    private int number;

    /** The other word is KEEPTTL or PERSIST, in lower case. */
    ExpiryOption(String word) {
        this.word = word;
    }

    void clear() {
        hasWord = false;
        deadline = null;
    }

    /** Takes the option at this index, and returns the index after it. */
    int parse(Request request, int index) {
        if (deadline == null && request.is(index, word)) {
            hasWord = true;
            return index + 1;
        }
        Deadline named = named(request, index);
        if (named == null || hasWord || (deadline != null && deadline != named) || index + 1 == request.count()) {
            throw ErrorReply.syntax();
        }
        deadline = named;
        number = index + 1;
        return index + 2;
    }

    boolean hasWord() {
        return hasWord;
    }

    boolean hasDeadline() {
        return deadline != null;
    }

    /** The expiry that was asked for, or {@link Value#NO_EXPIRY}. */
    long expiresAt(Call call, long now) {
        return deadline == null ? Value.NO_EXPIRY : deadline.readPositive(call, number, now);
    }

    private static @Nullable Deadline named(Request request, int index) {
        if (request.is(index, "ex")) {
            return Deadline.EX;
        }
        if (request.is(index, "px")) {
            return Deadline.PX;
        }
        if (request.is(index, "exat")) {
            return Deadline.EXAT;
        }
        return request.is(index, "pxat") ? Deadline.PXAT : null;
    }
}
