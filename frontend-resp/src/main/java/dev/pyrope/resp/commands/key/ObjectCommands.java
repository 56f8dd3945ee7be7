package dev.pyrope.resp.commands.key;

import static dev.pyrope.resp.commands.key.KeyCommands.generic;
import static dev.pyrope.resp.dispatch.Category.KEYSPACE;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;

import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.wire.ErrorReply;
import java.util.function.BiConsumer;

/** OBJECT, as far as Redis's internals have a counterpart here. */
public final class ObjectCommands {
    private static final int KEY = 2;
    private static final String SWITCHING =
            " Please note that when switching between policies at runtime LRU and LFU data"
                    + " will take some time to adjust.";

    private ObjectCommands() {}

    public static void register(Instance instance) {
        AccessStamps.install(instance);
        CommandTable table = instance.table();
        Containers.add(table, "object", "Reports on a key's value.", KEYSPACE);
        table.add(inspector("encoding", "Names the encoding that Redis would give such a value.")
                .scope(Scope.STEPS)
                .runs(ifPresent((call, stored) -> call.reply().bulk(Encodings.of(call, KEY, stored.typeName())))));
        table.add(inspector("refcount", "Returns 1, because keys never share a value.")
                .runs(ifPresent((call, stored) -> call.reply().integer(1))));
        table.add(inspector("idletime", "Returns the seconds for which a key is known not to have been used.")
                .runs(ifPresent((call, stored) -> idleTime(call))));
        table.add(inspector("freq", "Returns a logarithmic count of a key's uses, under an LFU policy.")
                .runs(ifPresent((call, stored) -> frequency(call))));
    }

    private static Command.Builder inspector(String name, String summary) {
        return generic("object|" + name, 3, "key", summary)
                .flags(READONLY)
                .tips("nondeterministic_output")
                .key(KEY, RO);
    }

    private static Command.Action ifPresent(BiConsumer<Call, Stored> report) {
        return call -> {
            Stored stored = Stored.at(call, KEY);
            if (stored.exists()) {
                call.countLookup(true); // a miss would be announced, which Redis does not do here
                report.accept(call, stored);
            } else {
                call.reply().nil();
            }
        };
    }

    private static void idleTime(Call call) {
        AccessStamps stamps = AccessStamps.of(call);
        if (stamps.countsUses()) {
            throw new ErrorReply("ERR An LFU maxmemory policy is selected, idle time not tracked." + SWITCHING);
        }
        call.reply().integer(stamps.idleSeconds(call, KEY));
    }

    private static void frequency(Call call) {
        AccessStamps stamps = AccessStamps.of(call);
        if (!stamps.countsUses()) {
            throw new ErrorReply(
                    "ERR An LFU maxmemory policy is not selected, access frequency not tracked." + SWITCHING);
        }
        call.reply().integer(stamps.frequency(call, KEY));
    }
}
