package dev.pyrope.resp.commands.dump;

import static dev.pyrope.resp.commands.key.KeyCommands.generic;
import static dev.pyrope.resp.dispatch.Flag.ASKING;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.OW;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.Slice;
import dev.pyrope.StoreFullException;
import dev.pyrope.Value;
import dev.pyrope.WouldBlockException;
import dev.pyrope.resp.commands.key.AccessStamps;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.rdb.Payload;
import dev.pyrope.resp.rdb.RdbException;
import dev.pyrope.resp.rdb.ValueDecoder;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;

/** DUMP and RESTORE. */
public final class DumpCommands {
    private static final long ABSENT = -1;
    private static final long MAX_FREQUENCY = 255;

    /** Encoding or decoding this many bytes takes some milliseconds, for which an event loop's other clients would wait. */
    private static final int MAX_BYTES_ON_LOOP = 64 << 10;

    /** Redis's packed forms are seldom twice as long as Pyrope's, so what expands to more budgets than this can't be held. */
    private static final int MAX_EXPANSION_IN_BUDGETS = 2;

    private static final PerServer<Long> BUDGET =
            new PerServer<>(instance -> instance.store().stats().memoryLimit());

    private DumpCommands() {}

    public static void register(CommandTable table) {
        table.add(generic("dump", 2, "key", "Returns a key's value in the form that RESTORE takes, here or in Redis.")
                .flags(READONLY)
                .tips("nondeterministic_output")
                .key(1, RO, ACCESS)
                .scope(Scope.STEPS)
                .runs(DumpCommands::dump));
        table.add(restoring("restore", "Creates a key from what DUMP returned.").runs(DumpCommands::restore));
        table.add(restoring("restore-asking", "The same as RESTORE.")
                .flags(ASKING)
                .runs(DumpCommands::restore));
    }

    private static Command.Builder restoring(String name, String summary) {
        return generic(
                        name,
                        -4,
                        "key ttl serialized-value [REPLACE] [ABSTTL] [IDLETIME seconds] [FREQ frequency]",
                        summary)
                .flags(WRITE, DENYOOM)
                .categories(Category.DANGEROUS)
                .key(1, OW, UPDATE)
                .scope(Scope.STEPS);
    }

    private static void dump(Call call) {
        long[] size = {0};
        call.session().read(call.key(1), value -> size[0] = value.footprint());
        if (size[0] > MAX_BYTES_ON_LOOP && call.moveToWorker()) {
            return;
        }
        Slice payload;
        try {
            payload = Payload.of(
                    call.session(), call.key(1), call.instance().settings().get(Setting.RDBCOMPRESSION));
        } catch (RdbException unfit) {
            throw new ErrorReply("ERR " + unfit.getMessage());
        }
        call.countLookup(payload != null);
        if (payload == null) {
            call.reply().nil();
        } else {
            call.reply().bulk(payload);
        }
    }

    private static void restore(Call call) {
        Request request = call.request();
        if (request.length(3) > MAX_BYTES_ON_LOOP && call.moveToWorker()) {
            return;
        }
        RestoreOptions options = RestoreOptions.read(request);
        boolean replaces = call.exists(1);
        if (replaces && !options.replace()) {
            throw new ErrorReply("BUSYKEY Target key name already exists.");
        }
        long ttl = notNegative(request, 2, "TTL");
        ValueDecoder.Decoded value = decode(call, call.value(3));
        long now = call.session().now();
        long expiresAt = ttl == 0 ? Value.NO_EXPIRY : ttl + (options.absolute() ? 0 : now);
        if (ttl == 0 || expiresAt > now) {
            value.upsert(call.session(), call.key(1), expiresAt);
            if (options.idleSeconds() != ABSENT) {
                AccessStamps.of(call).setIdleSeconds(call, 1, options.idleSeconds());
            } else if (options.frequency() != ABSENT) {
                AccessStamps.of(call).setFrequency(call, 1, options.frequency());
            }
            if (replaces) { // the store tells only of a key that was absent
                call.announce(Event.NEW, "new", 1);
            }
            call.announce(Event.GENERIC, "restore", 1);
        } else if (call.session().delete(call.key(1))) {
            call.announce(Event.GENERIC, "del", 1);
        }
        call.reply().ok();
    }

    private static ValueDecoder.Decoded decode(Call call, Slice payload) {
        if (!Payload.isIntact(payload)) {
            throw new ErrorReply("ERR DUMP payload version or checksum are wrong");
        }
        try {
            return Payload.decode(payload, expanded -> checkExpansion(call, expanded));
        } catch (RdbException damaged) {
            throw new ErrorReply("ERR Bad data format");
        }
    }

    /** A short payload may stand for a value that is far longer. */
    private static void checkExpansion(Call call, long bytes) {
        if (bytes > MAX_BYTES_ON_LOOP && call.moveToWorker()) {
            throw new WouldBlockException("The payload takes long to expand");
        }
        if (bytes / MAX_EXPANSION_IN_BUDGETS > BUDGET.of(call.instance())) {
            throw new StoreFullException("The payload expands to more than the memory budget can hold", false);
        }
    }

    private static long notNegative(Request request, int index, String name) {
        long number = request.integer(index);
        if (number < 0) {
            throw new ErrorReply("ERR Invalid " + name + " value, must be >= 0");
        }
        return number;
    }

    /** At most one of the two numbers is given, and the other is {@link #ABSENT}. */
    private record RestoreOptions(boolean replace, boolean absolute, long idleSeconds, long frequency) {
        static RestoreOptions read(Request request) {
            boolean replace = false;
            boolean absolute = false;
            long idleSeconds = ABSENT;
            long frequency = ABSENT;
            int index = 4;
            while (index < request.count()) {
                int option = index++;
                if (request.is(option, "replace")) {
                    replace = true;
                } else if (request.is(option, "absttl")) {
                    absolute = true;
                } else if (request.is(option, "idletime") && frequency == ABSENT) {
                    idleSeconds = notNegative(request, Options.value(request, index++), "IDLETIME");
                } else if (request.is(option, "freq") && idleSeconds == ABSENT) {
                    frequency = request.integer(Options.value(request, index++));
                    if (frequency < 0 || frequency > MAX_FREQUENCY) {
                        throw new ErrorReply("ERR Invalid FREQ value, must be >= 0 and <= " + MAX_FREQUENCY);
                    }
                } else {
                    throw ErrorReply.syntax();
                }
            }
            return new RestoreOptions(replace, absolute, idleSeconds, frequency);
        }
    }
}
