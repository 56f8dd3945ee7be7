package dev.pyrope.resp.commands.bits;

import static dev.pyrope.resp.commands.bits.BitmapCommands.bitmap;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;
import static dev.pyrope.resp.dispatch.KeyFlag.VARIABLE_FLAGS;

import dev.pyrope.Value;
import dev.pyrope.WrongTypeException;
import dev.pyrope.objects.BitField;
import dev.pyrope.objects.Bitmaps;
import dev.pyrope.resp.commands.key.Stored;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;

/**
 * BITFIELD and its read-only form. Each write is an operation of its own, in one transaction, so the log takes the
 * fields and not all that lies between them.
 */
final class BitFieldCommands {
    private static final String GET = "GET encoding offset";

    /** The most arguments that can't hold both a write and another step. */
    private static final int ONE_WRITE = 8;

    private enum Verb {
        GET,
        SET,
        INCRBY
    }

    private record Step(Verb verb, BitField field, long operand, BitField.Overflow overflow) {}

    private BitFieldCommands() {}

    static void register(CommandTable table) {
        table.add(bitmap(
                        "bitfield",
                        -2,
                        "key [" + GET
                                + "|OVERFLOW <WRAP|SAT|FAIL>|SET encoding offset value|INCRBY encoding offset increment]...",
                        "Reads and writes integers of any width in a string.")
                .flags(WRITE, DENYOOM)
                .key(1, RW, ACCESS, UPDATE, VARIABLE_FLAGS)
                .keyFlags(request -> mayWrite(request) ? EnumSet.of(RW, ACCESS, UPDATE) : EnumSet.of(RO, ACCESS))
                .scope(request -> request.count() > ONE_WRITE && mayWrite(request) ? Scope.STEPS : Scope.KEYS)
                .rewrites(BitFieldCommands::rewrittenSize)
                .runs(call -> run(call, true)));
        table.add(bitmap("bitfield_ro", -2, "key [" + GET + "]...", "Reads integers of any width in a string.")
                .flags(READONLY, FAST)
                .key(1, RO, ACCESS)
                .runs(call -> run(call, false)));
    }

    /** A malformed request counts as a write, as it does for Redis's access control. */
    private static boolean mayWrite(Request request) {
        int index = 2;
        while (index < request.count() && (request.is(index, "get") || request.is(index, "overflow"))) {
            index += request.is(index, "get") ? 3 : 2;
        }
        return index != request.count();
    }

    /** Alone it needs no reserve: only its first write can take room, and a full store refuses that one. */
    private static long rewrittenSize(Call call) {
        if (!call.inExec()) {
            return 0;
        }
        try {
            int length = lengthWritten(parse(call));
            return length == 0 || length > Value.MAX_LENGTH ? 0 : Math.max(length, Stored.stringSize(call));
        } catch (ErrorReply invalid) {
            return 0;
        }
    }

    private static void run(Call call, boolean mayWrite) {
        List<Step> steps = parse(call);
        int length = lengthWritten(steps);
        if (length > 0 && !mayWrite) {
            throw new ErrorReply("ERR BITFIELD_RO only supports the GET subcommand");
        }
        if (length > Value.MAX_LENGTH) {
            throw new ErrorReply("ERR string exceeds maximum allowed size (proto-max-bulk-len)");
        }
        call.reply().array(steps.size());
        if (length > 0) {
            write(call, steps, length);
        } else if (!call.read(1, value -> read(value, steps, call.reply()))) {
            steps.forEach(step -> call.reply().integer(0));
        }
    }

    private static void read(Value value, List<Step> steps, Reply reply) {
        if (value.type() != null) { // even with no step
            throw new WrongTypeException("The key holds no string");
        }
        steps.forEach(step -> reply.integer(step.field().get(value)));
    }

    private static void write(Call call, List<Step> steps, int length) {
        boolean changed = false;
        boolean wrote = false;
        for (Step step : steps) {
            if (step.verb() == Verb.GET) {
                call.reply().integer(Bitmaps.get(call.session(), call.key(1), step.field()));
            } else {
                FieldWrite write = step.verb() == Verb.SET
                        ? FieldWrite.set(call, step.field(), step.operand(), step.overflow())
                        : FieldWrite.add(call, step.field(), step.operand(), step.overflow());
                changed |= write.growingTo(length).apply();
                wrote |= !write.isRefused();
            }
        }
        if (changed && wrote) {
            call.announce(Event.STRING, "setbit", 1);
        }
    }

    /** How long the string must be for the writes, or 0 if there is none. */
    private static int lengthWritten(List<Step> steps) {
        int length = 0;
        for (Step step : steps) {
            length = step.verb() == Verb.GET
                    ? length
                    : Math.max(length, step.field().bytesNeeded());
        }
        return length;
    }

    private static List<Step> parse(Call call) {
        Request request = call.request();
        List<Step> steps = new ArrayList<>();
        BitField.Overflow overflow = BitField.Overflow.WRAP;
        int index = 2;
        while (index < request.count()) {
            if (request.is(index, "overflow")) {
                overflow = overflow(request, Options.value(request, index + 1));
                index += 2;
            } else {
                Verb verb = verb(request, index);
                int last = Options.value(request, index + (verb == Verb.GET ? 2 : 3));
                BitField field = Fields.field(call, index + 1);
                steps.add(new Step(verb, field, verb == Verb.GET ? 0 : request.integer(last), overflow));
                index = last + 1;
            }
        }
        return steps;
    }

    private static Verb verb(Request request, int index) {
        if (request.is(index, "get")) {
            return Verb.GET;
        }
        return Options.either(request, index, "set", "incrby") ? Verb.SET : Verb.INCRBY;
    }

    private static BitField.Overflow overflow(Request request, int index) {
        return switch (request.lowerCase(index)) {
            case "wrap" -> BitField.Overflow.WRAP;
            case "sat" -> BitField.Overflow.SATURATE;
            case "fail" -> BitField.Overflow.FAIL;
            default -> throw new ErrorReply("ERR Invalid OVERFLOW type specified");
        };
    }
}
