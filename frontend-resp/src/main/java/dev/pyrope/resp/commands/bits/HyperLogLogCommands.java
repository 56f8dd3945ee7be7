package dev.pyrope.resp.commands.bits;

import static dev.pyrope.resp.dispatch.Category.HYPERLOGLOG;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.MAY_REPLICATE;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.INSERT;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;

import dev.pyrope.objects.HyperLogLogs;
import dev.pyrope.objects.InvalidSketchException;
import dev.pyrope.resp.commands.key.Stored;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.wire.ErrorReply;

/** Strings as sketches that estimate the number of different elements. */
public final class HyperLogLogCommands {
    /** The length of a dense sketch, which any write may leave. */
    private static final long SKETCH_BYTES = 12_304;

    private HyperLogLogCommands() {}

    public static void register(CommandTable table) {
        table.add(sketch("pfadd", "key [element...]", "Adds elements to a HyperLogLog.")
                .flags(WRITE, DENYOOM, FAST)
                .key(1, RW, INSERT)
                .rewrites(call -> SKETCH_BYTES)
                .runs(checked(HyperLogLogCommands::add)));
        table.add(sketch("pfcount", "key...", "Estimates the number of different elements in HyperLogLogs.")
                .flags(READONLY, MAY_REPLICATE)
                .keysFrom(1, 1, RW, ACCESS)
                .runs(checked(HyperLogLogCommands::count)));
        table.add(sketch("pfmerge", "target-key [source-key...]", "Adds the elements of HyperLogLogs to another.")
                .flags(WRITE, DENYOOM)
                .key(1, RW, ACCESS, INSERT)
                .keysFrom(2, 1, RO, ACCESS)
                .scope(Scope.STEPS)
                .rewrites(call -> SKETCH_BYTES)
                .runs(checked(HyperLogLogCommands::merge)));
    }

    private static Command.Builder sketch(String name, String syntax, String summary) {
        return command(name, -2, syntax, summary).categories(HYPERLOGLOG);
    }

    private static Command.Action checked(Command.Action action) {
        return call -> {
            try {
                action.run(call);
            } catch (InvalidSketchException invalid) {
                throw new ErrorReply(
                        invalid.isDamaged()
                                ? "INVALIDOBJ Corrupted HLL object detected"
                                : "WRONGTYPE Key is not a valid HyperLogLog string value.");
            }
        };
    }

    private static void add(Call call) {
        boolean changed = sketches(call).add(call.session(), call.key(1), Options.slicesFrom(call.request(), 2));
        call.reply().flag(changed);
        if (changed) {
            call.announce(Event.STRING, "pfadd", 1);
        }
    }

    private static void count(Call call) {
        countLookups(call);
        long count = call.request().count() == 2
                ? sketches(call).count(call.session(), call.key(1))
                : sketches(call).countUnion(call.session(), Options.slicesFrom(call.request(), 1));
        call.reply().integer(count);
    }

    private static void merge(Call call) {
        countLookups(call);
        sketches(call).merge(call.session(), call.key(1), Options.slicesFrom(call.request(), 2));
        call.reply().ok();
        call.announce(Event.STRING, "pfadd", 1);
    }

    private static void countLookups(Call call) {
        for (int index = 1; index < call.request().count(); index++) {
            if (Stored.lookUp(call, index).holdsObject()) {
                return;
            }
        }
    }

    private static HyperLogLogs sketches(Call call) {
        long limit = call.instance().settings().get(Setting.HLL_SPARSE_MAX_BYTES);
        return HyperLogLogs.withSparseLimit((int) Math.min(limit, Integer.MAX_VALUE));
    }
}
