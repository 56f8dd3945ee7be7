package dev.pyrope.resp.commands.key;

import static dev.pyrope.resp.dispatch.Category.KEYSPACE;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.INSERT;
import static dev.pyrope.resp.dispatch.KeyFlag.OW;
import static dev.pyrope.resp.dispatch.KeyFlag.RM;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.Keyspace;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;

/** Commands on keys, whatever they hold. */
public final class KeyCommands {
    private static final String SAME_OBJECT = "ERR source and destination objects are the same";

    private KeyCommands() {}

    public static void register(CommandTable table) {
        table.add(summing("del", "Deletes keys.")
                .flags(WRITE)
                .keysFrom(1, 1, RM, DELETE)
                .runs(KeyCommands::delete));
        table.add(summing("unlink", "The same as DEL.")
                .flags(WRITE, FAST)
                .keysFrom(1, 1, RM, DELETE)
                .runs(KeyCommands::delete));
        table.add(summing("exists", "Counts the keys that exist.")
                .flags(READONLY, FAST)
                .keysFrom(1, 1, RO)
                .runs(KeyCommands::count));
        table.add(summing("touch", "Counts the keys that exist, and marks them as used.")
                .flags(READONLY, FAST)
                .keysFrom(1, 1, RO)
                .runs(KeyCommands::count));
        table.add(generic("type", 2, "key", "Returns the type of a key's value.")
                .flags(READONLY, FAST)
                .key(1, RO)
                .runs(call -> call.reply().status(Stored.lookUp(call, 1).typeName())));
        table.add(generic("rename", 3, "key new-key", "Renames a key.")
                .flags(WRITE)
                .key(1, RW, ACCESS, DELETE)
                .key(2, OW, UPDATE)
                .rewrites(Stored::moveSize)
                .runs(KeyCommands::rename));
        table.add(generic("renamenx", 3, "key new-key", "Renames a key, unless the new name is taken.")
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, DELETE)
                .key(2, OW, INSERT)
                .rewrites(Stored::moveSize)
                .runs(call -> call.reply().flag(rename(call, false))));
        table.add(
                generic("copy", -3, "source-key target-key [DB database] [REPLACE]", "Copies a key's value and expiry.")
                        .flags(WRITE, DENYOOM)
                        .key(1, RO, ACCESS)
                        .key(2, OW, UPDATE)
                        .database(KeyCommands::copyDatabase)
                        .rewrites(Stored::copySize)
                        .runs(KeyCommands::copy));
        table.add(generic("move", 3, "key database", "Moves a key to another database.")
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, UPDATE)
                .scope(Scope.STEPS)
                .database(request -> Options.databaseOrNone(request, 2))
                .rewrites(Stored::moveSize)
                .runs(KeyCommands::move));
    }

    /** Starts the row of a command on keys of any type. */
    public static Command.Builder generic(String name, int arity, String syntax, String summary) {
        return command(name, arity, syntax, summary).categories(KEYSPACE);
    }

    private static Command.Builder summing(String name, String summary) {
        return generic(name, -2, "key...", summary).tips("request_policy:multi_shard", "response_policy:agg_sum");
    }

    private static void delete(Call call) {
        int deleted = 0;
        for (int index = 1; index < call.request().count(); index++) {
            if (call.session().delete(call.key(index))) {
                deleted++;
                call.announce(Event.GENERIC, "del", index);
            }
        }
        call.reply().integer(deleted);
    }

    private static void count(Call call) {
        int found = 0;
        for (int index = 1; index < call.request().count(); index++) {
            found += call.countLookup(call.exists(index)) ? 1 : 0;
        }
        call.reply().integer(found);
    }

    private static void rename(Call call) {
        rename(call, true);
        call.reply().ok();
    }

    private static boolean rename(Call call, boolean replace) {
        if (!call.exists(1)) {
            throw new ErrorReply("ERR no such key");
        }
        boolean isTaken = call.exists(2);
        if (call.request().same(1, 2) || (isTaken && !replace)) {
            return false;
        }
        call.session().move(call.key(1), keyspace(call, call.client().database()), call.value(2));
        announceIfReplaced(call, isTaken, call.client().database());
        call.announce(Event.GENERIC, "rename_from", 1);
        call.announce(Event.GENERIC, "rename_to", 2);
        return true;
    }

    private static void move(Call call) {
        int target = Options.database(call, 2);
        if (target == call.client().database()) {
            throw new ErrorReply(SAME_OBJECT);
        }
        boolean moves =
                !existsIn(call, target, 1) && call.session().move(call.key(1), keyspace(call, target), call.value(1));
        call.reply().flag(moves);
        if (moves) {
            call.announce(Event.GENERIC, "move_from", 1);
            call.announce(Event.GENERIC, "move_to", 1, target);
        }
    }

    private static void copy(Call call) {
        Request request = call.request();
        int target = call.client().database();
        boolean replace = false;
        int index = 3;
        while (index < request.count()) {
            switch (request.lowerCase(index++)) {
                case "replace" -> replace = true;
                case "db" -> target = Options.database(call, Options.value(request, index++));
                default -> throw ErrorReply.syntax();
            }
        }
        if (target == call.client().database() && request.same(1, 2)) {
            throw new ErrorReply(SAME_OBJECT);
        }
        boolean isTaken = existsIn(call, target, 2);
        boolean copies = call.countLookup(call.exists(1))
                && (replace || !isTaken)
                && call.session().copy(call.key(1), keyspace(call, target), call.value(2));
        call.reply().flag(copies);
        if (copies) {
            announceIfReplaced(call, isTaken, target);
            call.announce(Event.GENERIC, "copy_to", 2, target);
        }
    }

    /** The last DB option counts. */
    private static int copyDatabase(Request request) {
        for (int index = request.count() - 2; index >= 3; index--) {
            if (request.is(index, "db")) {
                return Options.databaseOrNone(request, index + 1);
            }
        }
        return Command.NO_DATABASE;
    }

    /** To Redis the target is a new key even if it took another's place. The store tells only of those that did not. */
    private static void announceIfReplaced(Call call, boolean replaced, int database) {
        if (replaced) {
            call.announce(Event.NEW, "new", 2, database);
        }
    }

    private static boolean existsIn(Call call, int database, int index) {
        call.use(database);
        boolean exists = call.exists(index);
        call.use(call.client().database());
        return exists;
    }

    private static Keyspace keyspace(Call call, int database) {
        return call.instance().databases().get(database);
    }
}
