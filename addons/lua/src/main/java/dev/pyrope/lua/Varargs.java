package dev.pyrope.lua;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Finds the functions that would overrun Lua's stack. A call of one that uses {@code ...} pads its missing named
 * parameters with nils for which Lua 5.1.5 has made no room (CVE-2014-5461), and the stack's spare slots hold only three.
 * Walks the precompiled form, which {@link Chunks} draws.
 */
final class Varargs {
    static final int MAX_NAMED = 3;

    private static final int IS_VARARG = 2;

    /** Marks a function that never says {@code ...}, for which Lua checks its stack a second time. */
    private static final int NEEDS_TABLE = 4;

    private final ByteBuffer dump;
    private final boolean hasWideSizes;

    private Varargs(ByteBuffer dump) {
        this.dump = dump.order(ByteOrder.nativeOrder()).position(Chunks.HEADER);
        hasWideSizes = dump.get(Chunks.SIZE_WIDTH_AT) == Long.BYTES;
    }

    /** Whether the function on top of the stack, compiled from this source, is safe with all that it defines. */
    static boolean areSafe(Stack stack, byte[] source) {
        for (int at = 2; at < source.length; at++) {
            if (source[at] == '.' && source[at - 1] == '.' && source[at - 2] == '.') {
                return new Varargs(stack.dump()).isSafe();
            }
        }
        return true;
    }

    private boolean isSafe() {
        skipString();
        skip(2 * Integer.BYTES + 1);
        int named = Byte.toUnsignedInt(dump.get());
        if ((dump.get() & (IS_VARARG | NEEDS_TABLE)) == IS_VARARG && named > MAX_NAMED) {
            return false;
        }
        skip(1);
        skip(dump.getInt() * Integer.BYTES);
        for (int constants = dump.getInt(); constants > 0; constants--) {
            switch (LuaType.of(dump.get())) {
                case BOOLEAN -> skip(1);
                case NUMBER -> skip(Double.BYTES);
                case STRING -> skipString();
                default -> {}
            }
        }
        for (int functions = dump.getInt(); functions > 0; functions--) {
            if (!isSafe()) {
                return false;
            }
        }
        skipLinesAndNames();
        return true;
    }

    private void skipLinesAndNames() {
        skip(dump.getInt() * Integer.BYTES);
        for (int locals = dump.getInt(); locals > 0; locals--) {
            skipString();
            skip(2 * Integer.BYTES);
        }
        for (int upvalues = dump.getInt(); upvalues > 0; upvalues--) {
            skipString();
        }
    }

    private void skipString() {
        skip(hasWideSizes ? (int) dump.getLong() : dump.getInt());
    }

    private void skip(int bytes) {
        dump.position(dump.position() + bytes);
    }
}
