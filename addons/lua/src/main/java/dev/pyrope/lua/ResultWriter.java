package dev.pyrope.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.net.Output;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.wire.Reply;
import java.nio.ByteBuffer;

/** Turns the value that a script returns into its reply. No metamethod runs. */
final class ResultWriter {
    private static final int MAX_DEPTH = 1000;

    /** Tables can be shared, so a small value may stand for a reply of any size. */
    private static final int MAX_VALUES = 32 << 20;

    private static final int MAX_BYTES = 1 << 30;
    private static final int MAX_CYCLES = 1000;
    private static final int FORMAT_LENGTH = 3;

    private final Call call;
    private final Reply reply;
    private final Interpreter lua;
    private final Stack stack;
    private final int scriptVersion;
    private final int start;
    private int values;
    private int cycles;

    ResultWriter(Call call, Interpreter lua, int scriptVersion) {
        this.call = call;
        this.lua = lua;
        this.scriptVersion = scriptVersion;
        reply = call.reply();
        stack = lua.stack();
        start = reply.mark();
    }

    /** Writes the top of the stack. */
    void write() {
        write(stack.top(), 0);
    }

    private void write(int index, int depth) {
        if (++values % 4096 == 0) {
            lua.checkpoint();
            checkSize(0);
        }
        switch (stack.type(index)) {
            case STRING -> bulk(stack.view(index));
            case NUMBER -> reply.integer(truncate(stack.number(index)));
            case BOOLEAN -> truth(stack.isTrue(index));
            case TABLE -> table(index, depth);
            default -> reply.nil();
        }
    }

    /** What doesn't fit becomes the least integer, as in Redis on x86. */
    private static long truncate(double number) {
        return Math.abs(number) < 0x1p63 ? (long) number : Long.MIN_VALUE;
    }

    private void truth(boolean value) {
        if (scriptVersion == 3 && reply.version() == 3) {
            line(value ? "#t" : "#f");
        } else if (value || scriptVersion == 3) {
            reply.flag(value);
        } else {
            reply.nil();
        }
    }

    private void table(int table, int depth) {
        if (depth >= MAX_DEPTH || !stack.tryReserve(4)) {
            cycles++;
            checkSize(0);
            call.replyWithError("ERR reached lua stack limit");
            return;
        }
        if (has(table, "err", LuaType.STRING)) {
            error(table, Lines.untilZero(text()), depth);
        } else if (has(table, "ok", LuaType.STRING)) {
            reply.status(Lines.unbroken(Lines.untilZero(text())));
        } else if (has(table, "double", LuaType.NUMBER)) {
            reply.number(Numbers.format(stack.number(-1)));
        } else if (has(table, "big_number", LuaType.STRING)) {
            bigNumber(Lines.unbroken(text()));
        } else if (has(table, "verbatim_string", LuaType.TABLE)
                && has(table + 1, "format", LuaType.STRING)
                && has(table + 1, "string", LuaType.STRING)) {
            verbatim(Lines.untilZero(stack.text(-2)), text());
        } else {
            stack.top(table);
            collection(table, depth + 1);
        }
        stack.top(table);
    }

    private void error(int table, String line, int depth) {
        boolean isCounted = has(table, RedisLibrary.COUNTED, LuaType.BOOLEAN) && stack.isTrue(-1);
        if (depth == 0) {
            call.fail(line, isCounted);
        } else if (isCounted) {
            reply.error(line);
        } else {
            call.replyWithError(line);
        }
    }

    private void collection(int table, int depth) {
        boolean isMap = has(table, "map", LuaType.TABLE);
        if (isMap || has(table, "set", LuaType.TABLE)) {
            entries(table + 1, isMap, depth);
            return;
        }
        int mark = reply.open();
        int count = 0;
        for (stack.pushElement(table, 1); stack.type(-1) != LuaType.NIL; stack.pushElement(table, count + 1)) {
            write(table + 1, depth);
            stack.pop(1);
            count++;
        }
        reply.closeArray(mark, count);
    }

    private void entries(int table, boolean withValues, int depth) {
        int count = 0;
        for (stack.pushNil(); stack.next(table); stack.pop(1)) {
            count++;
        }
        if (withValues) {
            reply.map(count);
        } else {
            reply.set(count);
        }
        for (stack.pushNil(); stack.next(table); stack.pop(1)) {
            stack.pushCopy(table + 1);
            write(table + 3, depth);
            stack.pop(1);
            if (withValues) {
                write(table + 2, depth);
            }
        }
    }

    /** Leaves the field on the stack only if it has the type. */
    private boolean has(int table, String name, LuaType type) {
        boolean has = stack.pushField(table, name) == type;
        if (!has) {
            stack.pop(1);
        }
        return has;
    }

    private String text() {
        String text = stack.text(-1);
        checkSize(text.length());
        return text;
    }

    private void bigNumber(String digits) {
        if (reply.version() == 3) {
            line("(" + digits);
        } else {
            reply.bulk(digits);
        }
    }

    private void verbatim(String format, String text) {
        if (reply.version() == 3) {
            line("=" + (FORMAT_LENGTH + 1 + text.length()));
            line((format + "   ").substring(0, FORMAT_LENGTH) + ":" + text);
        } else {
            reply.bulk(text);
        }
    }

    private void bulk(ByteBuffer string) {
        checkSize(string.capacity());
        byte[] bytes = new byte[string.capacity()];
        string.get(0, bytes);
        reply.bulk(bytes);
    }

    private void line(String text) {
        byte[] bytes = (text + "\r\n").getBytes(ISO_8859_1);
        Output output = reply.output();
        System.arraycopy(bytes, 0, output.ensure(bytes.length), output.position(), bytes.length);
        output.position(output.position() + bytes.length);
    }

    private void checkSize(long more) {
        if (values > MAX_VALUES || cycles > MAX_CYCLES || reply.mark() - start + more > MAX_BYTES) {
            throw new LuaError("the script's reply is too large");
        }
    }
}
