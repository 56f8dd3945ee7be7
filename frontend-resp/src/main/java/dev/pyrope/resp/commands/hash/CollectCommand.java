package dev.pyrope.resp.commands.hash;

import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.ObjectType;
import dev.pyrope.Slice;
import dev.pyrope.WrongTypeException;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.HashValue;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.List;

/** Garnet's HCOLLECT. It frees fields that no command can see any more, so it need not be atomic. */
final class CollectCommand {
    private static final int KEYS_PER_STEP = 1000;

    private CollectCommand() {}

    static void register(CommandTable table) {
        table.add(HashCommands.hash(
                        "hcollect", -2, "key...", "Frees the expired fields of some hashes, or with a star of all.")
                .flags(WRITE)
                .keysFrom(1, 1, RW, UPDATE)
                .scope(request -> namesAll(request) ? Scope.DATABASE : Scope.KEYS)
                .runs(CollectCommand::run));
    }

    private static boolean namesAll(Request request) {
        return request.count() == 2 && request.is(1, "*");
    }

    private static void run(Call call) {
        if (call.moveToWorker()) {
            return;
        }
        if (namesAll(call.request())) {
            collectAll(call);
        } else {
            for (int index = 1; index < call.request().count(); index++) {
                collect(call, call.request().bytes(index));
            }
        }
        call.reply().ok();
    }

    private static void collectAll(Call call) {
        List<byte[]> hashes = new ArrayList<>();
        long cursor = 0;
        do {
            hashes.clear();
            cursor = call.session().scan(cursor, KEYS_PER_STEP, (key, value) -> {
                ObjectType<?> type = value.type();
                if (type != null && type.name().equals(CollectionType.HASH.name())) {
                    hashes.add(key.toByteArray());
                }
            });
            for (byte[] key : hashes) {
                try {
                    collect(call, key);
                } catch (WrongTypeException replaced) {
                    // The hash has gone since the scan, and its fields with it.
                }
            }
        } while (cursor != 0);
    }

    private static void collect(Call call, byte[] key) {
        if (CollectionType.HASH.shrink(call.session(), Slice.of(key), HashValue::reclaimExpired)) {
            call.announce(Event.HASH, "hexpired", key, call.client().database());
        }
    }
}
