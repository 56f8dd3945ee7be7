package dev.pyrope.resp.commands.string;

import static dev.pyrope.resp.commands.string.StringCommands.string;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.INSERT;
import static dev.pyrope.resp.dispatch.KeyFlag.RM;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.MutableValue;
import dev.pyrope.Value;
import dev.pyrope.resp.commands.syntax.Deadline;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import org.jspecify.annotations.Nullable;

/** Garnet's commands on strings that carry a version number, the ETag. A string without one has ETag 0. */
public final class EtagCommands {
    private static final String EXPIRY = "[EX seconds|PX milliseconds]";

    /** No string has this ETag. */
    private static final long UNKNOWN = -1;

    private EtagCommands() {}

    public static void register(CommandTable table) {
        table.add(getter("getwithetag", 2, "key", "Returns a key's ETag and value.")
                .runs(call -> get(call, UNKNOWN)));
        table.add(getter(
                        "getifnotmatch",
                        3,
                        "key etag",
                        "Returns a key's ETag, and its value unless the ETag is the given one.")
                .runs(call -> get(call, etag(call.request(), 2))));
        table.add(string("setwithetag", -3, "key value " + EXPIRY, "Sets a key's value and moves its ETag on.")
                .flags(WRITE, DENYOOM)
                .key(1, RW, INSERT, UPDATE)
                .runs(call -> new TaggedSet(call, Condition.NONE).run()));
        table.add(setter(
                "setifmatch",
                Condition.MATCHES,
                "Sets a key's value and moves its ETag on, if the ETag is the given one."));
        table.add(setter(
                "setifgreater", Condition.GREATER, "Sets a key's value and ETag, if the given ETag is greater."));
        table.add(string("delifgreater", 3, "key etag", "Deletes a key, if the given ETag is greater than its own.")
                .flags(WRITE)
                .key(1, RM, DELETE)
                .runs(EtagCommands::delete));
    }

    private static Command.Builder getter(String name, int arity, String syntax, String summary) {
        return string(name, arity, syntax, summary).flags(READONLY, FAST).key(1, RO, ACCESS);
    }

    private static Command setter(String name, Condition condition, String summary) {
        return string(name, -4, "key value etag " + EXPIRY + " [NOGET]", summary)
                .flags(WRITE, DENYOOM)
                .key(1, RW, ACCESS, UPDATE)
                .runs(call -> new TaggedSet(call, condition).run());
    }

    private static void get(Call call, long known) {
        if (!call.read(1, value -> answer(call.reply(), value.etag(), isKnown(value, known) ? null : value))) {
            call.reply().nil();
        }
    }

    /** A collection never is, so that sending it fails as it should. */
    private static boolean isKnown(Value value, long known) {
        return value.etag() == known && value.type() == null;
    }

    private static void delete(Call call) {
        if (new TaggedDelete(call).apply()) {
            call.announce(Event.GENERIC, "del", 1);
        }
    }

    private static void answer(Reply reply, long etag, @Nullable Value value) {
        reply.array(2);
        reply.integer(etag);
        if (value == null) {
            reply.nil();
        } else {
            reply.bulk(value);
        }
    }

    private static long etag(Request request, int index) {
        if (!request.isInteger(index) || request.integer(index) < 0) {
            throw new ErrorReply("ETAG must be a numerical value greater than or equal to 0");
        }
        return request.integer(index);
    }

    /** What the given ETag must be, beside that of a string that exists. */
    private enum Condition {
        NONE,
        MATCHES,
        GREATER
    }

    /** To these commands a collection is as good as absent: they replace it. */
    private static final class TaggedSet extends Edit {
        private final Condition condition;
        private final long given;
        private long deadline = Value.NO_EXPIRY;
        private boolean showsValue = true;

        TaggedSet(Call call, Condition condition) {
            super(call);
            this.condition = condition;
            given = condition == Condition.NONE ? Value.NO_ETAG : etag(call.request(), 3);
        }

        void run() {
            parseOptions(call.request());
            if (apply()) {
                Assignment.announce(call, deadline != Value.NO_EXPIRY);
            }
        }

        @Override
        protected boolean takesAnyType() {
            return true;
        }

        @Override
        protected boolean plan(@Nullable Value old, Reply reply) {
            Value string = old != null && old.type() == null ? old : null;
            if (string != null && !allows(string.etag())) {
                answer(reply, string.etag(), showsValue ? string : null);
                return false;
            }
            long etag = switch (condition) {
                case NONE -> following(string == null ? Value.NO_ETAG : string.etag());
                case MATCHES -> following(given);
                case GREATER -> given;
            };
            replace(call.request().length(2));
            tag(etag);
            if (condition == Condition.NONE || deadline != Value.NO_EXPIRY || string == null) {
                expireAt(deadline);
            }
            if (condition == Condition.NONE) {
                reply.integer(etag);
            } else {
                answer(reply, etag, null);
            }
            return true;
        }

        @Override
        protected void fill(MutableValue value) {
            value.putBytes(0, call.value(2));
        }

        private boolean allows(long present) {
            return switch (condition) {
                case NONE -> true;
                case MATCHES -> given == present;
                case GREATER -> given > present;
            };
        }

        private void parseOptions(Request request) {
            int index = condition == Condition.NONE ? 3 : 4;
            while (index < request.count()) {
                if (request.is(index, "noget") && showsValue && condition != Condition.NONE) {
                    showsValue = false;
                    index++;
                } else if (deadline == Value.NO_EXPIRY) {
                    Deadline form = Options.either(request, index, "ex", "px") ? Deadline.EX : Deadline.PX;
                    deadline = form.readPositive(
                            call,
                            Options.value(request, index + 1),
                            call.session().now());
                    index += 2;
                } else {
                    throw ErrorReply.syntax();
                }
            }
        }
    }

    private static final class TaggedDelete extends Edit {
        private final long given;

        TaggedDelete(Call call) {
            super(call);
            given = etag(call.request(), 2);
        }

        @Override
        protected boolean takesAnyType() {
            return true;
        }

        @Override
        protected boolean plan(@Nullable Value old, Reply reply) {
            boolean deletes = old != null && old.type() == null && given > old.etag();
            delete();
            reply.flag(deletes);
            return deletes;
        }
    }
}
