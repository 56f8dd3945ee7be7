package dev.pyrope.lua;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import party.iroiro.luajava.lua51.Lua51Natives;

/**
 * Hands bytes to Lua's loader, which is the binding's only way in that takes a length. A string of any bytes goes as a
 * precompiled function that returns its one constant:
 *
 * <pre>
 * header (12) | no source name | two lines | upvalues, parameters, varargs, registers (1 each)
 * | 2 instructions | 1 constant: type, size, bytes, zero | no functions, lines, locals or upvalue names
 * </pre>
 *
 * Counts are ints and sizes are size_t, both in the machine's order.
 */
final class Chunks {
    static final int HEADER = 12;
    static final int SIZE_WIDTH_AT = 8;
    private static final int LOAD_FIRST_CONSTANT = 1;
    private static final int RETURN_FIRST_REGISTER = 30 | 2 << 23;
    private static final byte STRING_TYPE = 4;

    /** More than all that surrounds the string. */
    private static final int FRAME = 96;

    private static final int FIRST_CAPACITY = 64 << 10;

    /** Only Java's collector frees a direct buffer, so all but the largest are kept for the next script. */
    private static final int KEPT_CAPACITY = 16 << 20;

    private final Lua51Natives lua;
    private ByteBuffer reused = allocate(FIRST_CAPACITY);
    private final byte[] header = new byte[HEADER];

    Chunks(Lua51Natives lua, long state) {
        this.lua = lua;
        lua.luaL_loadstring(state, "");
        ((ByteBuffer) lua.luaJ_dumptobuffer(state)).get(0, header);
        lua.lua_pop(state, 1);
    }

    /** Pushes the compiled source, or else a message and returns false. */
    boolean loadSource(long state, byte[] source, String name) {
        ByteBuffer chunk = room(source.length + 1);
        if (source.length > 0 && source[0] == header[0]) {
            chunk.put((byte) ' '); // so that it is never taken for precompiled code
        }
        chunk.put(source);
        return lua.luaJ_loadbuffer(state, chunk, chunk.position(), name) == 0;
    }

    /** Pushes a function that returns the string, or else a message and returns false. */
    boolean loadString(long state, byte[] bytes, int offset, int length) {
        ByteBuffer chunk = room(FRAME + length).put(header);
        putSize(chunk, 0);
        chunk.putInt(0).putInt(0);
        chunk.put((byte) 0).put((byte) 0).put((byte) 0).put((byte) 2);
        chunk.putInt(2).putInt(LOAD_FIRST_CONSTANT).putInt(RETURN_FIRST_REGISTER);
        chunk.putInt(1).put(STRING_TYPE);
        putSize(chunk, length + 1);
        chunk.put(bytes, offset, length).put((byte) 0);
        chunk.putInt(0).putInt(0).putInt(0).putInt(0);
        return lua.luaJ_loadbuffer(state, chunk, chunk.position(), "=") == 0;
    }

    /** Lets go of the room that a huge string took. */
    void shrink() {
        if (reused.capacity() > KEPT_CAPACITY) {
            reused = allocate(FIRST_CAPACITY);
        }
    }

    private void putSize(ByteBuffer chunk, int size) {
        if (header[SIZE_WIDTH_AT] == Long.BYTES) {
            chunk.putLong(size);
        } else {
            chunk.putInt(size);
        }
    }

    private ByteBuffer room(int bytes) {
        if (bytes > reused.capacity()) {
            reused = allocate(bytes + bytes / 4);
        }
        return reused.clear();
    }

    private static ByteBuffer allocate(int bytes) {
        return ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
    }
}
