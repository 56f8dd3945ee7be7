package dev.pyrope.resp.commands.hash;

import static dev.pyrope.resp.commands.syntax.Family.HASHES;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.HashValue;
import dev.pyrope.resp.commands.syntax.Deadline;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/**
 * Setting, reading and removing the expiries of a hash's fields, as Redis 7.4 does. Each command replies with a number
 * for each field, and finds a key of the wrong type before it finds a bad argument.
 */
final class FieldExpiryCommands {
    private static final String FIELDS = "FIELDS numfields field...";
    private static final int NO_FIELD = -2;
    private static final int NEVER = -1;
    private static final int REFUSED = 0;
    private static final int DONE = 1;
    private static final int DELETED = 2;

    private FieldExpiryCommands() {}

    static void register(CommandTable table) {
        table.add(setter("hexpire", "seconds", Deadline.EX, "Makes fields expire after some seconds."));
        table.add(setter("hpexpire", "milliseconds", Deadline.PX, "Makes fields expire after some milliseconds."));
        table.add(setter("hexpireat", "unix-seconds", Deadline.EXAT, "Makes fields expire at a second since 1970."));
        table.add(setter(
                "hpexpireat", "unix-milliseconds", Deadline.PXAT, "Makes fields expire at a millisecond since 1970."));
        table.add(getter("httl", Deadline.EX, "Returns the seconds that fields have left."));
        table.add(getter("hpttl", Deadline.PX, "Returns the milliseconds that fields have left."));
        table.add(getter("hexpiretime", Deadline.EXAT, "Returns the expiries of fields in seconds since 1970."));
        table.add(getter("hpexpiretime", Deadline.PXAT, "Returns the expiries of fields in milliseconds since 1970."));
        table.add(HashCommands.hash("hpersist", -5, "key " + FIELDS, "Removes the expiries of fields.")
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE)
                .runs(FieldExpiryCommands::persist));
    }

    private static Command setter(String name, String argument, Deadline form, String summary) {
        return HashCommands.setter(name, -6, "key " + argument + " [NX|XX|GT|LT] " + FIELDS, summary)
                .key(1, RW, UPDATE)
                .runs(call -> expire(call, form));
    }

    private static Command getter(String name, Deadline form, String summary) {
        return HashReadCommands.lookup(name, -5, "key " + FIELDS, summary)
                .key(1, RO, ACCESS)
                .runs(call -> HASHES.read(call, 1, hash -> report(call, hash, form)));
    }

    private static void expire(Call call, Deadline form) {
        Condition condition = Condition.of(call.request());
        int keyword = condition == Condition.ALWAYS ? 3 : 4;
        long now = call.session().now();
        long deadline;
        try {
            deadline = deadline(call, form, now);
            checkFields(call.request(), keyword, "ERR Parameter `numFields` should be greater than 0");
        } catch (ErrorReply badArgument) {
            CollectionType.HASH.read(call.session(), call.key(1), hash -> {});
            throw badArgument;
        }
        Consumer<HashValue> change = hash -> answer(call, hash, keyword, field -> {
            if (!condition.allows(hash.expiresAt(field), deadline)) {
                return REFUSED;
            }
            if (deadline <= now) {
                hash.remove(field);
                return DELETED;
            }
            hash.setExpiry(field, deadline);
            return DONE;
        });
        if (deadline <= now) {
            HASHES.shrink(call, 1, "hdel", change);
        } else {
            HASHES.update(call, 1, "hexpire", change);
        }
    }

    private static long deadline(Call call, Deadline form, long now) {
        if (call.request().integer(2) < 0) {
            throw new ErrorReply("ERR invalid expire time, must be >= 0");
        }
        long deadline = form.read(call, 2, now);
        if (deadline > HashValue.MAX_EXPIRY) {
            throw new ErrorReply("ERR invalid expire time in '" + call.command().name() + "' command");
        }
        return deadline;
    }

    private static void report(Call call, HashValue hash, Deadline form) {
        checkFields(call.request());
        long now = call.session().now();
        long roundingUp = form == Deadline.EX || form == Deadline.EXAT ? 499 : 0; // Deadline rounds to the nearest
        answer(call, hash, 2, field -> {
            long expiresAt = hash.expiresAt(field);
            return expiresAt == Value.NO_EXPIRY ? NEVER : form.express(expiresAt + roundingUp, now);
        });
    }

    private static void persist(Call call) {
        HASHES.shrink(call, 1, "hpersist", hash -> {
            checkFields(call.request());
            answer(call, hash, 2, field -> {
                boolean expires = hash.expiresAt(field) != Value.NO_EXPIRY;
                hash.setExpiry(field, Value.NO_EXPIRY);
                return expires ? DONE : NEVER;
            });
        });
    }

    /** Replies for each field after the keyword and its count. The action sees only those that exist. */
    private static void answer(Call call, HashValue hash, int keyword, ToLongFunction<Slice> action) {
        int first = keyword + 2;
        call.reply().array(call.request().count() - first);
        for (int index = first; index < call.request().count(); index++) {
            Slice field = call.value(index);
            call.reply().integer(hash.contains(field) ? action.applyAsLong(field) : NO_FIELD);
        }
    }

    private static void checkFields(Request request) {
        checkFields(request, 2, "ERR Number of fields must be a positive integer");
    }

    private static void checkFields(Request request, int keyword, String notPositive) {
        if (!request.is(keyword, "fields")) {
            throw new ErrorReply("ERR Mandatory argument FIELDS is missing or not at the right position");
        }
        long count = request.integer(keyword + 1, notPositive);
        if (count <= 0) {
            throw new ErrorReply(notPositive);
        }
        if (count != request.count() - keyword - 2) {
            throw new ErrorReply("ERR The `numfields` parameter must match the number of arguments");
        }
    }

    private enum Condition {
        ALWAYS,
        NX,
        XX,
        GT,
        LT;

        static Condition of(Request request) {
            return switch (request.length(3) == 2 ? request.lowerCase(3) : "") {
                case "nx" -> NX;
                case "xx" -> XX;
                case "gt" -> GT;
                case "lt" -> LT;
                default -> ALWAYS;
            };
        }

        /** No expiry counts as later than any. */
        boolean allows(long present, long wanted) {
            boolean expires = present != Value.NO_EXPIRY;
            return switch (this) {
                case ALWAYS -> true;
                case NX -> !expires;
                case XX -> expires;
                case GT -> expires && wanted > present;
                case LT -> !expires || wanted < present;
            };
        }
    }
}
