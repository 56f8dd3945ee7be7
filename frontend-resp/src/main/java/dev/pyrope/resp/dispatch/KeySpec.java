package dev.pyrope.resp.dispatch;

import dev.pyrope.resp.wire.Request;
import java.util.Set;

/** Some of a command's keys, as COMMAND describes them: where the search for them begins, and how it goes on. */
public record KeySpec(Begin begin, Find find, Set<KeyFlag> flags) {
    /** Gives an index among the arguments. */
    public sealed interface Begin {}

    /** Gives the keys, counting from that index. */
    public sealed interface Find {}

    public record Index(int index) implements Begin {}

    /** The argument after a word in lower case, which is looked for from an index on. */
    public record Keyword(String keyword, int startFrom) implements Begin {}

    /**
     * Keys at equal steps.
     *
     * @param lastKey the distance to the last key; or -1 for the last argument, -2 for the one before it, and so on
     * @param limit if above 1, only the first of this many equal parts of the remaining arguments holds keys
     */
    public record Range(int lastKey, int step, int limit) implements Find {}

    /** A number, and then that many keys. */
    public record Counted() implements Find {}

    /** Only the row's {@link Keys.Finder} can tell. */
    public record Unknown() implements Begin, Find {}

    /** The first key's index if the place of the keys depends on no argument; otherwise 0. */
    public int first() {
        return begin instanceof Index at && find instanceof Range ? at.index() : 0;
    }

    /** Goes with {@link #first}. It is negative if it counts from the request's end. */
    public int last() {
        return first() != 0 && find instanceof Range range ? range.lastKey() + (range.lastKey() < 0 ? 0 : first()) : 0;
    }

    /** Goes with {@link #first}. */
    public int step() {
        return first() != 0 && find instanceof Range range ? range.step() : 0;
    }

    boolean isKey() {
        return !flags.contains(KeyFlag.NOT_KEY);
    }

    boolean writes() {
        return !flags.contains(KeyFlag.RO);
    }

    /** Adds the request's keys, as those of the specification with this number. Any arguments will do. */
    void addKeys(Request request, int number, Keys keys) {
        if (begin instanceof Index at) {
            addFrom(at.index(), request, number, keys);
        } else if (begin instanceof Keyword word) {
            // An option may be repeated, or be another's value, so each place where it could name its key counts.
            boolean isOption = find instanceof Range range && range.lastKey() == 0;
            for (int index = word.startFrom(); index < request.count() - 1; index++) {
                if (request.is(index, word.keyword())) {
                    addFrom(index + 1, request, number, keys);
                    if (!isOption) {
                        return;
                    }
                }
            }
        }
    }

    private void addFrom(int start, Request request, int number, Keys keys) {
        int remaining = request.count() - start;
        if (find instanceof Range range) {
            int span = range.lastKey() >= 0
                    ? Math.min(range.lastKey() + 1, remaining)
                    : remaining / Math.max(1, range.limit()) + range.lastKey() + 1;
            for (int offset = 0; offset < span; offset += range.step()) {
                keys.add(start + offset, number);
            }
        } else if (find instanceof Counted) {
            long count = remaining > 0 && request.isInteger(start) ? request.integer(start) : -1;
            if (count < 0 || count >= remaining) {
                keys.markMalformed();
                return;
            }
            for (int offset = 1; offset <= count; offset++) {
                keys.add(start + offset, number);
            }
        }
    }
}
