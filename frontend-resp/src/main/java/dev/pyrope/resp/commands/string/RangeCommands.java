package dev.pyrope.resp.commands.string;

import static dev.pyrope.resp.commands.string.StringCommands.string;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.INSERT;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.MutableValue;
import dev.pyrope.Value;
import dev.pyrope.resp.commands.key.Stored;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import org.jspecify.annotations.Nullable;

/** Reading and writing parts of a string. */
public final class RangeCommands {
    private RangeCommands() {}

    public static void register(CommandTable table) {
        table.add(string("strlen", 2, "key", "Returns the length of a key's value.")
                .flags(READONLY, FAST)
                .key(1, RO)
                .runs(call -> call.reply().integer(Stored.lookUp(call, 1).length())));
        table.add(string("getrange", 4, "key start end", "Returns a part of a key's value.")
                .flags(READONLY)
                .key(1, RO, ACCESS)
                .runs(RangeCommands::getRange));
        table.add(string("substr", 4, "key start end", "The older name of GETRANGE.")
                .flags(READONLY)
                .key(1, RO, ACCESS)
                .runs(RangeCommands::getRange));
        table.add(string("append", 3, "key value", "Adds to the end of a key's value.")
                .flags(WRITE, DENYOOM, FAST)
                .key(1, RW, INSERT)
                .rewrites(Stored::stringSize)
                .runs(call -> new Append(call).apply("append")));
        table.add(string("setrange", 4, "key offset value", "Overwrites a part of a key's value.")
                .flags(WRITE, DENYOOM)
                .key(1, RW, UPDATE)
                .rewrites(RangeCommands::setRangeSize)
                .runs(call -> new Overwrite(call).apply("setrange")));
    }

    private static void getRange(Call call) {
        long start = call.request().integer(2);
        long end = call.request().integer(3);
        if (!call.read(1, value -> replyWithRange(value, start, end, call.reply()))) {
            call.reply().bulk("");
        }
    }

    /** Negative indexes count from the end, and both ends are included. */
    private static void replyWithRange(Value value, long start, long end, Reply reply) {
        int length = value.length();
        long first = start < 0 ? Math.max(0, length + start) : start;
        long last = Math.min(length - 1L, end < 0 ? Math.max(0, length + end) : end);
        if (first > last || (end < start && start < 0)) {
            reply.bulk("");
        } else {
            reply.bulk(value, (int) first, (int) (last - first + 1));
        }
    }

    private static long setRangeSize(Call call) {
        Request request = call.request();
        long offset = request.isInteger(2) ? request.integer(2) : -1;
        boolean writes = offset >= 0 && request.length(3) > 0 && fits(call, offset, request.length(3));
        return writes ? Math.max(offset, Stored.stringSize(call)) : 0;
    }

    private static boolean fits(Call call, long offset, int length) {
        return offset <= call.instance().maxStringLength() - length;
    }

    /** The index after this many bytes at this offset. */
    private static int end(Call call, long offset, int length) {
        if (!fits(call, offset, length)) {
            throw new ErrorReply("ERR string exceeds maximum allowed size (proto-max-bulk-len)");
        }
        return (int) offset + length;
    }

    private static final class Append extends Edit {
        private int offset;

        Append(Call call) {
            super(call);
        }

        @Override
        protected boolean plan(@Nullable Value old, Reply reply) {
            offset = old == null ? 0 : old.length();
            int length = end(call, offset, call.request().length(2));
            extend(length);
            reply.integer(length);
            return true;
        }

        @Override
        protected void fill(MutableValue value) {
            value.putBytes(offset, call.value(2));
        }
    }

    private static final class Overwrite extends Edit {
        private final long offset;

        Overwrite(Call call) {
            super(call);
            offset = call.request().integer(2);
            if (offset < 0) {
                throw new ErrorReply("ERR offset is out of range");
            }
        }

        @Override
        protected boolean plan(@Nullable Value old, Reply reply) {
            int written = call.request().length(3);
            int length = Math.max(old == null ? 0 : old.length(), written == 0 ? 0 : end(call, offset, written));
            extend(length);
            reply.integer(length);
            return written > 0;
        }

        @Override
        protected void fill(MutableValue value) {
            value.putBytes((int) offset, call.value(3));
        }
    }
}
