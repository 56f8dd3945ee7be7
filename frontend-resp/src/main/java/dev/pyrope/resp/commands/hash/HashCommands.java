package dev.pyrope.resp.commands.hash;

import static dev.pyrope.resp.commands.syntax.Family.HASHES;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.INSERT;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.Slice;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.text.Decimal;
import dev.pyrope.resp.text.LongDouble;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import org.jspecify.annotations.Nullable;

/** Setting, counting in and removing the fields of a hash. */
public final class HashCommands {
    private HashCommands() {}

    public static void register(CommandTable table) {
        table.add(setter("hset", -4, "key <field value>...", "Sets fields of a hash, and counts the new ones.")
                .key(1, RW, UPDATE)
                .runs(call -> call.reply().integer(set(call))));
        table.add(setter("hmset", -4, "key <field value>...", "Sets fields of a hash.")
                .key(1, RW, UPDATE)
                .runs(call -> {
                    set(call);
                    call.reply().ok();
                }));
        table.add(setter("hsetnx", 4, "key field value", "Sets a field that is absent.")
                .key(1, RW, INSERT)
                .runs(HashCommands::setIfAbsent));
        table.add(setter("hincrby", 4, "key field increment", "Adds to an integer in a field.")
                .key(1, RW, ACCESS, UPDATE)
                .runs(HashCommands::addInteger));
        table.add(setter("hincrbyfloat", 4, "key field increment", "Adds to a floating-point number in a field.")
                .key(1, RW, ACCESS, UPDATE)
                .runs(HashCommands::addFloat));
        table.add(hash("hdel", -3, "key field...", "Removes fields from a hash.")
                .flags(WRITE, FAST)
                .key(1, RW, DELETE)
                .runs(HashCommands::delete));
        HashReadCommands.register(table);
        FieldExpiryCommands.register(table);
        CollectCommand.register(table);
    }

    static Command.Builder hash(String name, int arity, String syntax, String summary) {
        return command(name, arity, syntax, summary).categories(Category.HASH);
    }

    static Command.Builder setter(String name, int arity, String syntax, String summary) {
        return hash(name, arity, syntax, summary).flags(WRITE, DENYOOM, FAST);
    }

    private static int set(Call call) {
        Request request = call.request();
        if (request.count() % 2 != 0) {
            throw ErrorReply.arity(call.command().name());
        }
        int[] added = new int[1];
        HASHES.update(call, 1, "hset", hash -> {
            Slice field = new Slice();
            for (int index = 2; index < request.count(); index += 2) {
                added[0] += hash.put(request.slice(index, field), call.value(index + 1)) ? 1 : 0;
            }
        });
        return added[0];
    }

    private static void setIfAbsent(Call call) {
        Slice field = call.request().slice(2, new Slice());
        HASHES.update(
                call, 1, "hset", hash -> call.reply().flag(!hash.contains(field) && hash.put(field, call.value(3))));
    }

    private static void delete(Call call) {
        HASHES.shrink(call, 1, "hdel", hash -> {
            int removed = 0;
            for (int index = 2; index < call.request().count(); index++) {
                removed += hash.remove(call.value(index)) ? 1 : 0;
            }
            call.reply().integer(removed);
        });
    }

    private static void addInteger(Call call) {
        long amount = call.request().integer(3);
        HASHES.update(call, 1, "hincrby", hash -> {
            long sum;
            try {
                sum = Math.addExact(integer(hash.get(call.value(2))), amount);
            } catch (ArithmeticException overflow) {
                throw new ErrorReply("ERR increment or decrement would overflow");
            }
            byte[] digits = new byte[Decimal.MAX_LENGTH];
            hash.putKeepingExpiry(call.value(2), new Slice().wrap(digits, 0, Decimal.write(sum, digits, 0)));
            call.reply().integer(sum);
        });
    }

    private static void addFloat(Call call) {
        LongDouble amount = number(call.value(3), "ERR value is not a valid float");
        if (!amount.isFinite()) {
            throw new ErrorReply("ERR value is NaN or Infinity");
        }
        HASHES.update(call, 1, "hincrbyfloat", hash -> {
            Slice old = hash.get(call.value(2));
            LongDouble sum = amount.plus(old == null ? LongDouble.ZERO : number(old, "ERR hash value is not a float"));
            if (!sum.isFinite()) {
                throw new ErrorReply("ERR increment would produce NaN or Infinity");
            }
            Slice text = Slice.of(sum.toString());
            hash.putKeepingExpiry(call.value(2), text);
            call.reply().bulk(text);
        });
    }

    private static long integer(@Nullable Slice text) {
        if (text == null) {
            return 0;
        }
        if (!Decimal.isValid(text.array(), text.offset(), text.length())) {
            throw new ErrorReply("ERR hash value is not an integer");
        }
        return Decimal.parse(text.array(), text.offset(), text.length());
    }

    private static LongDouble number(Slice text, String error) {
        LongDouble number = text.length() > LongDouble.MAX_LENGTH
                ? null
                : LongDouble.parse(new String(text.array(), text.offset(), text.length(), ISO_8859_1));
        if (number == null) {
            throw new ErrorReply(error);
        }
        return number;
    }
}
