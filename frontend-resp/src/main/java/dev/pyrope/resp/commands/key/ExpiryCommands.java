package dev.pyrope.resp.commands.key;

import static dev.pyrope.resp.commands.key.KeyCommands.generic;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.Value;
import dev.pyrope.resp.commands.syntax.Deadline;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.function.LongUnaryOperator;

/** Setting, reading and removing a key's expiry. */
public final class ExpiryCommands {
    private static final long NO_KEY = -2;
    private static final long NEVER = -1;

    /** An expiry that deletes the key. The client's own may be 0, which means none, or the present millisecond. */
    private static final long LONG_AGO = 1;

    private ExpiryCommands() {}

    public static void register(CommandTable table) {
        table.add(setter("expire", "seconds", Deadline.EX, "Makes a key expire after some seconds."));
        table.add(setter("pexpire", "milliseconds", Deadline.PX, "Makes a key expire after some milliseconds."));
        table.add(setter("expireat", "unix-seconds", Deadline.EXAT, "Makes a key expire at a second since 1970."));
        table.add(setter(
                "pexpireat", "unix-milliseconds", Deadline.PXAT, "Makes a key expire at a millisecond since 1970."));
        table.add(getter("ttl", Deadline.EX, "Returns the seconds that a key has left.", "nondeterministic_output"));
        table.add(getter(
                "pttl", Deadline.PX, "Returns the milliseconds that a key has left.", "nondeterministic_output"));
        table.add(getter("expiretime", Deadline.EXAT, "Returns a key's expiry in seconds since 1970."));
        table.add(getter("pexpiretime", Deadline.PXAT, "Returns a key's expiry in milliseconds since 1970."));
        table.add(generic("persist", 2, "key", "Removes a key's expiry.")
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE)
                .runs(ExpiryCommands::persist));
    }

    private static Command setter(String name, String argument, Deadline form, String summary) {
        return generic(name, -3, "key " + argument + " [NX|XX|GT|LT]", summary)
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE)
                .rewrites(Stored::sizeForExpiry)
                .runs(call -> new Expire(call, form).run(call));
    }

    private static Command getter(String name, Deadline form, String summary, String... tips) {
        return generic(name, 2, "key", summary)
                .flags(READONLY, FAST)
                .tips(tips)
                .key(1, RO, ACCESS)
                .runs(call -> report(call, form));
    }

    private static void report(Call call, Deadline form) {
        Stored stored = Stored.lookUp(call, 1);
        if (stored.expiresAt() == Value.NO_EXPIRY) {
            call.reply().integer(stored.exists() ? NEVER : NO_KEY);
        } else {
            call.reply().integer(form.express(stored.expiresAt(), call.session().now()));
        }
    }

    private static void persist(Call call) {
        boolean[] hadExpiry = {false};
        boolean persists = call.session().changeExpiry(call.key(1), present -> {
                    hadExpiry[0] = present != Value.NO_EXPIRY;
                    return Value.NO_EXPIRY;
                })
                && hadExpiry[0];
        call.reply().flag(persists);
        if (persists) {
            call.announce(Event.GENERIC, "persist", 1);
        }
    }

    private static final class Expire implements LongUnaryOperator {
        private final long deadline;
        private final boolean isPast;
        private boolean isAllowed;
        private boolean onlyIfNone;
        private boolean onlyIfSome;
        private boolean onlyIfLater;
        private boolean onlyIfSooner;

        Expire(Call call, Deadline form) {
            parseConditions(call.request());
            long now = call.session().now();
            deadline = form.read(call, 2, now);
            isPast = deadline <= now;
        }

        void run(Call call) {
            boolean sets = call.session().changeExpiry(call.key(1), this) && isAllowed;
            call.reply().flag(sets);
            if (sets) {
                call.announce(Event.GENERIC, isPast ? "del" : "expire", 1);
            }
        }

        @Override
        public long applyAsLong(long present) {
            isAllowed = allows(present);
            if (!isAllowed) {
                return present;
            }
            return isPast ? LONG_AGO : deadline;
        }

        /** No expiry counts as later than any. */
        private boolean allows(long present) {
            if (present == Value.NO_EXPIRY) {
                return !onlyIfSome && !onlyIfLater;
            }
            return !onlyIfNone && (!onlyIfLater || deadline > present) && (!onlyIfSooner || deadline < present);
        }

        private void parseConditions(Request request) {
            for (int index = 3; index < request.count(); index++) {
                switch (request.lowerCase(index)) {
                    case "nx" -> onlyIfNone = true;
                    case "xx" -> onlyIfSome = true;
                    case "gt" -> onlyIfLater = true;
                    case "lt" -> onlyIfSooner = true;
                    default -> throw new ErrorReply("ERR Unsupported option " + request.excerpt(index));
                }
            }
            if (onlyIfNone && (onlyIfSome || onlyIfLater || onlyIfSooner)) {
                throw new ErrorReply("ERR NX and XX, GT or LT options at the same time are not compatible");
            }
            if (onlyIfLater && onlyIfSooner) {
                throw new ErrorReply("ERR GT and LT options at the same time are not compatible");
            }
        }
    }
}
