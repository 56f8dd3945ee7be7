package dev.pyrope.resp.commands.bits;

import static dev.pyrope.resp.dispatch.Category.BITMAP;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.OW;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.Value;
import dev.pyrope.objects.BitField;
import dev.pyrope.objects.Bitmaps;
import dev.pyrope.resp.commands.key.Stored;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;

/** Strings as rows of bits. */
public final class BitmapCommands {
    private BitmapCommands() {}

    public static void register(CommandTable table) {
        table.add(bitmap("getbit", 3, "key offset", "Returns one bit of a string.")
                .flags(READONLY, FAST)
                .key(1, RO, ACCESS)
                .runs(BitmapCommands::getBit));
        table.add(bitmap("setbit", 4, "key offset value", "Sets one bit of a string, and returns what it was.")
                .flags(WRITE, DENYOOM)
                .key(1, RW, ACCESS, UPDATE)
                .rewrites(BitmapCommands::setBitSize)
                .runs(BitmapCommands::setBit));
        table.add(bitmap("bitcount", -2, "key [start end [BYTE|BIT]]", "Counts the bits of a string that are 1.")
                .flags(READONLY)
                .key(1, RO, ACCESS)
                .runs(BitmapCommands::count));
        table.add(bitmap("bitpos", -3, "key bit [start [end [BYTE|BIT]]]", "Finds the first 0 or 1 in a string.")
                .flags(READONLY)
                .key(1, RO, ACCESS)
                .runs(BitmapCommands::position));
        table.add(bitmap(
                        "bitop",
                        -4,
                        "<AND|OR|XOR|NOT> target-key key...",
                        "Joins strings bit by bit, and stores the result.")
                .flags(WRITE, DENYOOM)
                .key(2, OW, UPDATE)
                .keysFrom(3, 1, RO, ACCESS)
                .rewrites(BitmapCommands::longestSource)
                .runs(BitmapCommands::combine));
        BitFieldCommands.register(table);
    }

    static Command.Builder bitmap(String name, int arity, String syntax, String summary) {
        return command(name, arity, syntax, summary).categories(BITMAP);
    }

    private static void getBit(Call call) {
        BitField bit = Fields.bit(call, 2);
        if (!call.read(1, value -> call.reply().integer(bit.get(value)))) {
            call.reply().integer(0);
        }
    }

    private static void setBit(Call call) {
        BitField bit = Fields.bit(call, 2);
        boolean isOne = call.request().is(3, "1");
        if (!isOne && !call.request().is(3, "0")) {
            throw new ErrorReply("ERR bit is not an integer or out of range");
        }
        FieldWrite.set(call, bit, isOne ? 1 : 0, BitField.Overflow.WRAP).apply("setbit");
    }

    private static long setBitSize(Call call) {
        try {
            return Math.max(Fields.bit(call, 2).bytesNeeded(), Stored.stringSize(call));
        } catch (ErrorReply invalid) {
            return 0;
        }
    }

    /** As in Redis, the arguments are looked at only if there is a string. */
    private static void count(Call call) {
        if (!call.read(1, value -> call.reply().integer(count(value, call.request())))) {
            call.reply().integer(0);
        }
    }

    private static long count(Value value, Request request) {
        int length = value.length();
        if (request.count() == 2) {
            return Bitmaps.count(value, 0, Long.MAX_VALUE);
        }
        if (request.count() == 3 || request.count() > 5) {
            throw ErrorReply.syntax();
        }
        long start = request.integer(2);
        long end = request.integer(3);
        if (end < start && start < 0) {
            return 0;
        }
        Bits bits = Bits.of(start, end, unit(request, 4), length);
        return Bitmaps.count(value, bits.from(), bits.to());
    }

    private static void position(Call call) {
        long bit = call.request().integer(2);
        if (bit != 0 && bit != 1) {
            throw new ErrorReply("ERR The bit argument must be 1 or 0.");
        }
        if (!call.read(1, value -> call.reply().integer(position(value, bit == 1, call.request())))) {
            call.reply().integer(-bit);
        }
    }

    /** Unless an end is given, the string counts as followed by zeros. */
    private static long position(Value value, boolean bit, Request request) {
        int length = value.length();
        if (request.count() > 6) {
            throw ErrorReply.syntax();
        }
        boolean hasEnd = request.count() > 4;
        long start = request.count() > 3 ? request.integer(3) : 0;
        int unit = unit(request, 5);
        Bits bits = Bits.of(start, hasEnd ? request.integer(4) : -1, unit, length);
        long found = Bitmaps.indexOf(value, bit, bits.from(), bits.to());
        return found < 0 && !bit && !hasEnd && bits.from() < bits.to() ? bits.to() : found;
    }

    /** The number of bits that an index stands for. */
    private static int unit(Request request, int index) {
        return index < request.count() && Options.either(request, index, "bit", "byte") ? 1 : Byte.SIZE;
    }

    private static void combine(Call call) {
        Request request = call.request();
        Bitmaps.Operator operator = switch (request.lowerCase(1)) {
            case "and" -> Bitmaps.Operator.AND;
            case "or" -> Bitmaps.Operator.OR;
            case "xor" -> Bitmaps.Operator.XOR;
            case "not" -> Bitmaps.Operator.NOT;
            default -> throw ErrorReply.syntax();
        };
        if (operator == Bitmaps.Operator.NOT && request.count() != 4) {
            throw new ErrorReply("ERR BITOP NOT must be called with a single source key.");
        }
        boolean deletes = true;
        for (int index = 3; index < request.count(); index++) {
            deletes &= Stored.lookUp(call, index).length() == 0;
        }
        deletes = deletes && call.exists(2);
        int length = Bitmaps.combine(call.session(), operator, call.key(2), Options.slicesFrom(request, 3));
        call.reply().integer(length);
        if (length > 0) {
            call.announce(Event.STRING, "set", 2);
        } else if (deletes) {
            call.announce(Event.GENERIC, "del", 2);
        }
    }

    private static long longestSource(Call call) {
        long longest = 0;
        for (int index = 3; index < call.request().count(); index++) {
            longest = Math.max(longest, Stored.stringSize(call, index));
        }
        return longest;
    }

    /** The bits from {@code from} up to but not including {@code to}. */
    private record Bits(long from, long to) {
        /** Both ends are included. A negative one counts from the end of the string, and stops at its start. */
        static Bits of(long start, long end, int unit, int bytes) {
            long length = (long) bytes * Byte.SIZE / unit;
            long first = start < 0 ? Math.max(0, length + start) : start;
            long last = Math.min(length - 1, end < 0 ? Math.max(0, length + end) : end);
            return first > last ? new Bits(0, 0) : new Bits(first * unit, (last + 1) * unit);
        }
    }
}
