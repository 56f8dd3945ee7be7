package dev.pyrope.resp.commands.string;

import static dev.pyrope.resp.dispatch.Category.STRING;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.INSERT;
import static dev.pyrope.resp.dispatch.KeyFlag.OW;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;
import static dev.pyrope.resp.dispatch.KeyFlag.VARIABLE_FLAGS;

import dev.pyrope.Reader;
import dev.pyrope.Value;
import dev.pyrope.resp.commands.key.Stored;
import dev.pyrope.resp.commands.syntax.Deadline;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.dispatch.KeyFlag;
import dev.pyrope.resp.dispatch.Local;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reading and writing whole strings. */
public final class StringCommands {
    private static final String DEADLINES = "EX seconds|PX milliseconds|EXAT unix-seconds|PXAT unix-milliseconds";
    private static final Local<Reader> STRING_OR_NIL = new Local<>(call -> value -> {
        if (value.type() == null) {
            call.reply().bulk(value);
        } else {
            call.reply().nil();
        }
    });

    private StringCommands() {}

    public static void register(CommandTable table) {
        table.add(string("get", 2, "key", "Returns a key's value.")
                .flags(READONLY, FAST)
                .key(1, RO, ACCESS)
                .runs(StringCommands::get));
        table.add(string("set", -3, "key value [NX|XX] [GET] [" + DEADLINES + "|KEEPTTL]", "Sets a key's value.")
                .flags(WRITE, DENYOOM)
                .key(1, RW, ACCESS, UPDATE, VARIABLE_FLAGS)
                .keyFlags(StringCommands::setKeyFlags)
                .runs(StringCommands::set));
        table.add(string("setnx", 3, "key value", "Sets a key that does not exist.")
                .flags(WRITE, DENYOOM, FAST)
                .key(1, OW, INSERT)
                .runs(Assignment::setIfAbsent));
        table.add(string("setex", 4, "key seconds value", "Sets a key for some seconds.")
                .flags(WRITE, DENYOOM)
                .key(1, OW, UPDATE)
                .runs(call -> setExpiring(call, Deadline.EX)));
        table.add(string("psetex", 4, "key milliseconds value", "Sets a key for some milliseconds.")
                .flags(WRITE, DENYOOM)
                .key(1, OW, UPDATE)
                .runs(call -> setExpiring(call, Deadline.PX)));
        table.add(string("getset", 3, "key value", "Sets a key and returns its old value.")
                .flags(WRITE, DENYOOM, FAST)
                .key(1, RW, ACCESS, UPDATE)
                .runs(Assignment::getAndSet));
        table.add(string("getdel", 2, "key", "Deletes a key and returns its value.")
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, DELETE)
                .runs(call -> new GetAndDelete(call).run()));
        table.add(
                string("getex", -2, "key [" + DEADLINES + "|PERSIST]", "Returns a key's value and changes its expiry.")
                        .flags(WRITE, FAST)
                        .key(1, RW, ACCESS, UPDATE)
                        .rewrites(call -> call.request().count() > 3 ? Stored.sizeForExpiry(call) : 0)
                        .runs(call -> new GetAndExpire(call).run()));
        table.add(string("mget", -2, "key...", "Returns the values of several keys.")
                .flags(READONLY, FAST)
                .tips("request_policy:multi_shard")
                .keysFrom(1, 1, RO, ACCESS)
                .runs(StringCommands::getAll));
        table.add(string("mset", -3, "<key value>...", "Sets several keys.")
                .flags(WRITE, DENYOOM)
                .tips("request_policy:multi_shard", "response_policy:all_succeeded")
                .keysFrom(1, 2, OW, UPDATE)
                .runs(StringCommands::setAll));
        table.add(string("msetnx", -3, "<key value>...", "Sets several keys if none of them exists.")
                .flags(WRITE, DENYOOM)
                .tips("request_policy:multi_shard", "response_policy:agg_min")
                .keysFrom(1, 2, OW, INSERT)
                .scope(Scope.STEPS)
                .runs(StringCommands::setAllIfAbsent));
    }

    /** Starts the row of a command on strings. */
    public static Command.Builder string(String name, int arity, String syntax, String summary) {
        return command(name, arity, syntax, summary).categories(STRING);
    }

    private static void get(Call call) {
        call.replyWithValue(1);
    }

    private static void set(Call call) {
        if (call.request().count() == 3) {
            call.session().upsert(call.key(1), call.value(2));
            call.reply().ok();
            call.announce(Event.STRING, "set", 1);
        } else {
            Assignment.setWithOptions(call);
        }
    }

    private static Set<KeyFlag> setKeyFlags(Request request) {
        boolean reads = IntStream.range(3, request.count()).anyMatch(index -> request.is(index, "get"));
        return reads ? EnumSet.of(RW, ACCESS, UPDATE) : EnumSet.of(OW, UPDATE);
    }

    private static void setExpiring(Call call, Deadline deadline) {
        long expiresAt = deadline.readPositive(call, 2, call.session().now());
        call.session().upsert(call.key(1), call.value(3), expiresAt);
        call.reply().ok();
        Assignment.announce(call, true);
    }

    private static void getAll(Call call) {
        int count = call.request().count();
        call.reply().array(count - 1);
        Reader sender = call.local(STRING_OR_NIL);
        for (int index = 1; index < count; index++) {
            if (!call.read(index, sender)) {
                call.reply().nil();
            }
        }
    }

    private static void setAll(Call call) {
        requirePairs(call);
        upsertPairs(call);
        call.reply().ok();
    }

    private static void setAllIfAbsent(Call call) {
        requirePairs(call);
        boolean absent = true;
        for (int index = 1; absent && index < call.request().count(); index += 2) {
            absent = !call.exists(index);
        }
        if (absent) {
            upsertPairs(call);
        }
        call.reply().flag(absent);
    }

    private static void requirePairs(Call call) {
        if (call.request().count() % 2 == 0) {
            throw ErrorReply.arity(call.command().name());
        }
    }

    private static void upsertPairs(Call call) {
        for (int index = 1; index < call.request().count(); index += 2) {
            call.session().upsert(call.key(index), call.value(index + 1));
            call.announce(Event.STRING, "set", index);
        }
    }

    /** Replies as GET does, and may change a key that exists. */
    private abstract static class GetAndChange extends Edit {
        GetAndChange(Call call) {
            super(call);
        }

        /** As {@link #plan}, without the reply. */
        abstract boolean change(Value old);

        /** The name of the change that was made. */
        abstract String event();

        final void run() {
            if (applyAsLookup()) {
                call.announce(Event.GENERIC, event(), 1);
            }
        }

        @Override
        protected final boolean plan(@Nullable Value old, Reply reply) {
            if (old == null) {
                reply.nil();
                return false;
            }
            reply.bulk(old);
            return change(old);
        }
    }

    private static final class GetAndDelete extends GetAndChange {
        GetAndDelete(Call call) {
            super(call);
        }

        @Override
        boolean change(Value old) {
            delete();
            return true;
        }

        @Override
        String event() {
            return "del";
        }
    }

    private static final class GetAndExpire extends GetAndChange {
        private final ExpiryOption option = new ExpiryOption("persist");
        private final long now;

        GetAndExpire(Call call) {
            super(call);
            int index = 2;
            while (index < call.request().count()) {
                index = option.parse(call.request(), index);
            }
            now = call.session().now();
        }

        @Override
        boolean change(Value old) {
            long expiresAt = option.expiresAt(call, now); // a bad time is an error only if the key exists
            if (option.hasDeadline() && expiresAt <= now) {
                delete();
            }
            expireAt(expiresAt);
            return option.hasDeadline() || (option.hasWord() && old.expiresAt() != Value.NO_EXPIRY);
        }

        @Override
        String event() {
            if (!option.hasDeadline()) {
                return "persist";
            }
            return option.expiresAt(call, now) <= now ? "del" : "expire";
        }
    }
}
