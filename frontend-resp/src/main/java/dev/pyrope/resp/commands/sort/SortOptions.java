package dev.pyrope.resp.commands.sort;

import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a SORT asks for. It is read before any lock is taken too, so a fault is noted and not thrown. */
final class SortOptions {
    /** Where the weights are. */
    Lookup by = Lookup.ELEMENT;

    /** False for a BY pattern that has no star. */
    boolean sorts = true;

    boolean descending;
    boolean alphabetical;

    /** The index of the key to store the result in, or 0. */
    int target;

    @Nullable
    ErrorReply fault;

    /** BY or GET, whichever first needs the right to read any key, if that comes before any fault. */
    @Nullable
    String firstLookup;

    private final List<Lookup> gets = new ArrayList<>();
    private long offset;
    private long count = -1;

    SortOptions(Request request, boolean mayStore) {
        int index = 2;
        while (index < request.count()) {
            index += read(request, index, mayStore);
        }
    }

    /** What is given for each element. */
    List<Lookup> gets() {
        return gets.isEmpty() ? List.of(Lookup.ELEMENT) : gets;
    }

    /** Whether keys are read that the request doesn't name. */
    boolean reachesKeys() {
        return fault == null && ((sorts && by.reachesKeys()) || gets.stream().anyMatch(Lookup::reachesKeys));
    }

    /** The part of so many ordered elements that LIMIT leaves. */
    Range window(int size) {
        int from = (int) Math.min(Math.max(offset, 0), size);
        return new Range(from, count < 0 ? size : from + (int) Math.min(count, size - from));
    }

    /** Reads one option, and returns how many arguments it has. */
    private int read(Request request, int index, boolean mayStore) {
        int following = request.count() - index - 1;
        if (request.is(index, "asc") || request.is(index, "desc")) {
            descending = request.is(index, "desc");
        } else if (request.is(index, "alpha")) {
            alphabetical = true;
        } else if (request.is(index, "limit") && following >= 2) {
            offset = integer(request, index + 1);
            count = integer(request, index + 2);
            return 3;
        } else if (request.is(index, "store") && following >= 1 && mayStore) {
            target = index + 1;
            return 2;
        } else if (request.is(index, "by") && following >= 1) {
            by = new Lookup(request.text(index + 1));
            sorts &= by.reachesKeys();
            if (by.reachesKeys()) {
                noteLookup("BY");
            }
            return 2;
        } else if (request.is(index, "get") && following >= 1) {
            gets.add(new Lookup(request.text(index + 1)));
            noteLookup("GET");
            return 2;
        } else if (fault == null) {
            fault = ErrorReply.syntax();
        }
        return 1;
    }

    private void noteLookup(String option) {
        if (firstLookup == null && fault == null) {
            firstLookup = option;
        }
    }

    private long integer(Request request, int index) {
        if (request.isInteger(index)) {
            return request.integer(index);
        }
        if (fault == null) {
            fault = ErrorReply.notAnInteger();
        }
        return 0;
    }
}
