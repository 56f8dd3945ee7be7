package dev.pyrope.resp.commands.key;

import static dev.pyrope.resp.commands.key.KeyCommands.generic;
import static dev.pyrope.resp.dispatch.Category.KEYSPACE;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;

import dev.pyrope.Value;
import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.text.Decimal;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import java.util.function.BiConsumer;

/** OBJECT, as far as Redis's internals have a counterpart here. */
public final class ObjectCommands {
    /** The longest string that Redis keeps inside its object header. */
    private static final int MAX_EMBEDDED = 44;

    private ObjectCommands() {}

    public static void register(CommandTable table) {
        Containers.add(table, "object", "Reports on a key's value.", KEYSPACE);
        table.add(inspector(
                "encoding",
                "Names the encoding that SET would give the value in Redis.",
                (value, reply) -> reply.bulk(encoding(value))));
        table.add(inspector(
                "refcount", "Returns 1, because keys never share a value.", (value, reply) -> reply.integer(1)));
        table.add(inspector("idletime", "Fails, because access times are not kept.", (value, reply) -> {
            throw new ErrorReply("ERR Pyrope does not track when a key was last accessed");
        }));
        table.add(inspector("freq", "Fails, because access counts are not kept.", (value, reply) -> {
            throw new ErrorReply(
                    "ERR An LFU maxmemory policy is not selected, access frequency not tracked. Please note"
                            + " that when switching between policies at runtime LRU and LFU data will take some time to adjust.");
        }));
    }

    private static Command inspector(String name, String summary, BiConsumer<Value, Reply> report) {
        return generic("object|" + name, 3, "key", summary)
                .flags(READONLY)
                .tips("nondeterministic_output")
                .key(2, RO)
                .runs(call -> {
                    if (!call.read(2, value -> report.accept(value, call.reply()))) {
                        call.reply().nil();
                    }
                });
    }

    private static String encoding(Value value) {
        if (value.length() > MAX_EMBEDDED) {
            return "raw";
        }
        return Decimal.isValid(value.toByteArray(), 0, value.length()) ? "int" : "embstr";
    }
}
