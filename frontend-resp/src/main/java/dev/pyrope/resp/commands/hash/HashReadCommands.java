package dev.pyrope.resp.commands.hash;

import static dev.pyrope.resp.commands.hash.HashCommands.hash;
import static dev.pyrope.resp.commands.syntax.Family.HASHES;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;

import dev.pyrope.Slice;
import dev.pyrope.objects.HashValue;
import dev.pyrope.resp.commands.syntax.Draw;
import dev.pyrope.resp.commands.syntax.ScanPage;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.wire.Reply;
import java.util.function.BiConsumer;

/** Reading a hash. */
final class HashReadCommands {
    private static final String UNORDERED = "nondeterministic_output_order";
    private static final String UNPREDICTABLE = "nondeterministic_output";

    private HashReadCommands() {}

    static void register(CommandTable table) {
        table.add(lookup("hget", 3, "key field", "Returns a field's value.")
                .key(1, RO, ACCESS)
                .runs(reading((call, hash) -> replyWithValue(call, hash, 2))));
        table.add(lookup("hmget", -3, "key field...", "Returns the values of some fields.")
                .key(1, RO, ACCESS)
                .runs(reading(HashReadCommands::getMany)));
        table.add(lookup("hlen", 2, "key", "Counts the fields of a hash.")
                .key(1, RO)
                .runs(reading((call, hash) -> call.reply().integer(hash.size()))));
        table.add(lookup("hexists", 3, "key field", "Tells whether a hash has a field.")
                .key(1, RO)
                .runs(reading((call, hash) -> call.reply().flag(hash.contains(call.value(2))))));
        table.add(lookup("hstrlen", 3, "key field", "Returns the length of a field's value.")
                .key(1, RO)
                .runs(reading(HashReadCommands::valueLength)));
        table.add(listing("hkeys", 2, "key", "Returns the fields of a hash.")
                .tips(UNORDERED)
                .runs(reading(HashReadCommands::fields)));
        table.add(listing("hvals", 2, "key", "Returns the values of a hash.")
                .tips(UNORDERED)
                .runs(reading(HashReadCommands::values)));
        table.add(listing("hgetall", 2, "key", "Returns the fields of a hash with their values.")
                .tips(UNORDERED)
                .runs(reading(HashReadCommands::getAll)));
        table.add(listing("hrandfield", -2, "key [count [WITHVALUES]]", "Returns fields that are chosen at random.")
                .tips(UNPREDICTABLE)
                .runs(HashReadCommands::random));
        table.add(listing(
                        "hscan",
                        -3,
                        "key cursor [MATCH pattern] [COUNT count]",
                        "Returns the next few fields with their values.")
                .tips(UNPREDICTABLE)
                .runs(HashReadCommands::scan));
    }

    static Command.Builder lookup(String name, int arity, String syntax, String summary) {
        return hash(name, arity, syntax, summary).flags(READONLY, FAST);
    }

    private static Command.Builder listing(String name, int arity, String syntax, String summary) {
        return hash(name, arity, syntax, summary).flags(READONLY).key(1, RO, ACCESS);
    }

    private static Command.Action reading(BiConsumer<Call, HashValue> reader) {
        return call -> HASHES.read(call, 1, hash -> reader.accept(call, hash));
    }

    private static void replyWithValue(Call call, HashValue hash, int index) {
        if (!hash.read(call.value(index), call.reply()::bulk)) {
            call.reply().nil();
        }
    }

    private static void getMany(Call call, HashValue hash) {
        call.reply().array(call.request().count() - 2);
        for (int index = 2; index < call.request().count(); index++) {
            replyWithValue(call, hash, index);
        }
    }

    private static void valueLength(Call call, HashValue hash) {
        if (!hash.read(call.value(2), value -> call.reply().integer(value.length()))) {
            call.reply().integer(0);
        }
    }

    private static void fields(Call call, HashValue hash) {
        call.reply().array(hash.size());
        hash.forEach((field, value) -> call.reply().bulk(field));
    }

    private static void values(Call call, HashValue hash) {
        call.reply().array(hash.size());
        hash.forEach((field, value) -> call.reply().bulk(value));
    }

    private static void getAll(Call call, HashValue hash) {
        call.reply().map(hash.size());
        hash.forEach((field, value) -> {
            call.reply().bulk(field);
            call.reply().bulk(value);
        });
    }

    private static void random(Call call) {
        if (call.request().count() == 2) {
            HASHES.read(call, 1, hash -> randomField(call.reply(), hash));
            return;
        }
        Draw draw = Draw.parse(call, "withvalues");
        if (!draw.movesToWorker()) {
            HASHES.read(call, 1, hash -> randomFields(call.reply(), hash, draw));
        }
    }

    private static void randomField(Reply reply, HashValue hash) {
        if (hash.size() == 0) {
            reply.nil();
        } else {
            hash.sample(1, (field, value) -> reply.bulk(field));
        }
    }

    private static void randomFields(Reply reply, HashValue hash, Draw draw) {
        int count = draw.begin(hash.size());
        BiConsumer<Slice, Slice> writer = (field, value) -> {
            draw.next();
            reply.bulk(field);
            if (draw.isPaired()) {
                reply.bulk(value);
            }
        };
        if (draw.repeats()) {
            hash.sampleWithRepeats(count, writer);
        } else {
            hash.sample(count, writer);
        }
    }

    private static void scan(Call call) {
        ScanPage.run(
                call,
                HASHES,
                (hash, cursor, count, page) ->
                        hash.scan(cursor, count, (field, value) -> page.add(field, value::toByteArray)));
    }
}
