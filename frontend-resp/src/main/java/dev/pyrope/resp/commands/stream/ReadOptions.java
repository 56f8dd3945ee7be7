package dev.pyrope.resp.commands.stream;

import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Keys;
import dev.pyrope.resp.dispatch.Nested;
import dev.pyrope.resp.dispatch.Timeouts;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;

/**
 * The arguments of XREAD or XREADGROUP.
 *
 * @param count 0 for no limit
 * @param timeout in milliseconds, or {@link #NO_WAIT}
 * @param group the index of the group's name, which the consumer's follows; 0 for XREAD
 * @param pending whether a group's new entries need an acknowledgement
 * @param firstKey the index of the first key; the IDs follow the keys
 */
record ReadOptions(long count, long timeout, int group, boolean pending, int firstKey, int keyCount) {
    static final long NO_WAIT = -1;

    static ReadOptions read(Call call, boolean inGroup) {
        Request request = call.request();
        long count = 0;
        long timeout = NO_WAIT;
        int group = 0;
        boolean pending = true;
        int index = 1;
        for (; !startsKeys(request, index); index = next(request, index)) {
            Options.value(request, next(request, Options.value(request, index)) - 1);
            if (request.is(index, "block")) {
                Nested.Origin origin = call.origin();
                if (origin != null && origin.isScript()) {
                    throw new ErrorReply(
                            "ERR " + request.excerpt(0) + " command is not allowed with BLOCK option from scripts");
                }
                timeout = Timeouts.millis(call, index + 1);
            } else if (request.is(index, "count")) {
                count = Math.max(0, request.integer(index + 1));
            } else if (request.is(index, "group")) {
                requireGroup(inGroup, "GROUP");
                group = index + 1;
            } else if (request.is(index, "noack")) {
                requireGroup(inGroup, "NOACK");
                pending = false;
            } else {
                throw ErrorReply.syntax();
            }
        }
        int rest = request.count() - index - 1;
        if (rest % 2 != 0) {
            throw new ErrorReply(
                    "ERR Unbalanced XREAD list of streams: for each stream key an ID or '$' must be specified.");
        }
        if (inGroup && group == 0) {
            throw new ErrorReply("ERR Missing GROUP option for XREADGROUP");
        }
        return new ReadOptions(count, timeout, group, pending, index + 1, rest / 2);
    }

    /** Steps over the options, because a group or a consumer may be named like the keyword. */
    static void findKeys(Request request, Keys keys) {
        int index = 1;
        while (index < request.count() && !startsKeys(request, index)) {
            index = next(request, index);
        }
        for (int key = 1; key <= (request.count() - index - 1) / 2; key++) {
            keys.add(index + key, 0);
        }
    }

    private static boolean startsKeys(Request request, int index) {
        return index + 1 < request.count() && request.is(index, "streams");
    }

    /** The index after the option at this one. */
    private static int next(Request request, int index) {
        return index + (request.is(index, "group") ? 3 : request.is(index, "noack") ? 1 : 2);
    }

    private static void requireGroup(boolean inGroup, String option) {
        if (!inGroup) {
            throw new ErrorReply(
                    "ERR The " + option + " option is only supported by XREADGROUP. You called XREAD instead.");
        }
    }
}
