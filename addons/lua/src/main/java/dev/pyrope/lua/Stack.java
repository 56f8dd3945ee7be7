package dev.pyrope.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Map;
import party.iroiro.luajava.JFunction;
import party.iroiro.luajava.lua51.Lua51Consts;
import party.iroiro.luajava.lua51.Lua51Natives;

/**
 * The stack of one Lua thread. Indexes are Lua's: 1 is the bottom and -1 the top. No method runs a metamethod or lets
 * Lua raise an error. Text has one character for each byte.
 *
 * <p>Lua checks nothing, so the caller must: a table's index must hold a table, and no more than {@link #SPARE} values
 * may be pushed without a call of {@link #reserve}.
 */
final class Stack {
    /** Lua grants a function 20 slots, and these methods use a few themselves. */
    static final int SPARE = 16;

    private static final int OWN_SLOTS = 4;
    private static final int REGISTRY = Lua51Consts.LUA_REGISTRYINDEX;

    /** Up to this length, plain ASCII is quicker to push as a Java string than as a chunk. */
    private static final int SHORT_STRING = 256;

    private final Lua51Natives lua;
    private final long state;
    private final Chunks chunks;

    /** The names of fields that the state keeps, by reference, since a string is slow to push. */
    private final Map<String, Integer> names;

    Stack(Lua51Natives lua, long state, Chunks chunks, Map<String, Integer> names) {
        this.names = names;
        this.lua = lua;
        this.state = state;
        this.chunks = chunks;
    }

    int top() {
        return lua.lua_gettop(state);
    }

    void top(int index) {
        lua.lua_settop(state, index);
    }

    void pop(int count) {
        lua.lua_settop(state, -count - 1);
    }

    /** Makes room for more values, or returns false: a function may hold about 8,000. */
    boolean tryReserve(int count) {
        return count < Short.MAX_VALUE && lua.lua_checkstack(state, count + OWN_SLOTS) != 0;
    }

    void reserve(int count) {
        if (!tryReserve(count)) {
            throw new LuaError("stack overflow");
        }
    }

    LuaType type(int index) {
        return LuaType.of(lua.lua_type(state, index));
    }

    /** False for nil, false and no value. */
    boolean isTrue(int index) {
        return lua.lua_toboolean(state, index) != 0;
    }

    /** Whether the value is a number, or a string that Lua reads as one. */
    boolean isNumeric(int index) {
        return lua.lua_isnumber(state, index) != 0;
    }

    /** Zero unless the value {@linkplain #isNumeric is numeric}. */
    double number(int index) {
        return lua.lua_tonumber(state, index);
    }

    /** A string's length, or a table's as {@code #} gives it. */
    int length(int index) {
        return (int) lua.lua_objlen(state, index);
    }

    /**
     * A string where it lies, valid while it stays on the stack, and only to be read. A number is first replaced by its
     * string, which must not happen to the key of a traversal.
     */
    ByteBuffer view(int index) {
        ByteBuffer view = (ByteBuffer) lua.luaJ_todirectbuffer(state, index);
        if (view == null) {
            throw new LuaError("string expected, got " + type(index).label());
        }
        return view;
    }

    /** A copy of the {@link #view}. */
    byte[] bytes(int index) {
        ByteBuffer view = view(index);
        byte[] bytes = new byte[view.capacity()];
        view.get(0, bytes);
        return bytes;
    }

    String text(int index) {
        return new String(bytes(index), ISO_8859_1);
    }

    void pushNil() {
        lua.lua_pushnil(state);
    }

    /** Pushes the light userdata that stands for JSON's null. */
    void pushNull() {
        lua.lua_pushlightuserdata(state, 0);
    }

    void pushBoolean(boolean value) {
        lua.lua_pushboolean(state, value ? 1 : 0);
    }

    void pushNumber(double value) {
        lua.lua_pushnumber(state, value);
    }

    void pushText(String text) {
        pushBytes(text.getBytes(ISO_8859_1));
    }

    void pushBytes(byte[] bytes) {
        pushBytes(bytes, 0, bytes.length);
    }

    void pushBytes(byte[] bytes, int offset, int length) {
        if (length <= SHORT_STRING && isPlain(bytes, offset, length)) {
            lua.lua_pushstring(state, new String(bytes, offset, length, ISO_8859_1));
        } else if (!chunks.loadString(state, bytes, offset, length) || !tryCall(0, 1)) {
            throw LuaError.onStack();
        }
    }

    void pushFunction(JFunction function) {
        lua.luaJ_pushfunction(state, function);
    }

    /** Pushes the value at an index again. */
    void pushCopy(int index) {
        lua.lua_pushvalue(state, index);
    }

    /** The sizes are hints, and are allocated at once: never pass a count that the input merely claims. */
    void pushTable(int elements, int fields) {
        lua.lua_createtable(state, elements, fields);
    }

    /** Pushes a table's element. */
    void pushElement(int table, int position) {
        lua.lua_rawgeti(state, table, position);
    }

    /** Pushes a table's field, and returns its type. */
    LuaType pushField(int table, String name) {
        pushName(name);
        lua.lua_rawget(state, table < 0 ? table - 1 : table);
        return type(-1);
    }

    /** Replaces the key on top by what a table has for it. */
    void lookUp(int table) {
        lua.lua_rawget(state, table);
    }

    /** Pops a key, nil at first, and pushes the table's next key and value. At the end pushes nothing and returns false. */
    boolean next(int table) {
        return lua.lua_next(state, table) != 0;
    }

    /** Pops a value into a table's element. */
    void setElement(int table, int position) {
        lua.lua_rawseti(state, table, position);
    }

    /** Pops a value, and the key below it, into a table. */
    void set(int table) {
        LuaType key = type(-2);
        if (key == LuaType.NIL || (key == LuaType.NUMBER && Double.isNaN(number(-2)))) {
            throw new LuaError(key == LuaType.NIL ? "table index is nil" : "table index is NaN");
        }
        lua.lua_rawset(state, table);
    }

    /** Pops a value into a table's field. */
    void setField(int table, String name) {
        pushName(name);
        lua.lua_insert(state, -2);
        lua.lua_rawset(state, table < 0 ? table - 1 : table);
    }

    /** Moves the top value to an index, and those from there on up. */
    void insert(int index) {
        lua.lua_insert(state, index);
    }

    /** Pops a value and keeps it alive under the number returned. */
    int keep() {
        return lua.luaL_ref(state, REGISTRY);
    }

    void pushKept(int reference) {
        lua.lua_rawgeti(state, REGISTRY, reference);
    }

    void release(int reference) {
        lua.luaL_unref(state, REGISTRY, reference);
    }

    /** Calls the function below the arguments. Leaves the results, or else the error and returns false. */
    boolean tryCall(int arguments, int results) {
        return lua.lua_pcall(state, arguments, results, 0) == 0;
    }

    /** Like {@link #tryCall(int, int)}, but an error is what the function at the handler's index makes of it. */
    boolean tryCall(int arguments, int results, int handler) {
        return lua.lua_pcall(state, arguments, results, handler) == 0;
    }

    /** Pushes the compiled source, or else a message and returns false. */
    boolean tryLoad(byte[] source, String name) {
        return chunks.loadSource(state, source, name);
    }

    /** The precompiled form of the Lua function on top. */
    ByteBuffer dump() {
        ByteBuffer dump = (ByteBuffer) lua.luaJ_dumptobuffer(state);
        if (dump == null) {
            throw new LuaError("not enough memory");
        }
        return dump;
    }

    /** Pops a table, which becomes the globals of the function below it. */
    void setEnvironment() {
        lua.lua_setfenv(state, -2);
    }

    /** Pushes a table with one field, whose value is popped. */
    void wrap(String name) {
        pushTable(0, 1);
        pushName(name);
        pushCopy(-3);
        lua.lua_rawset(state, -3);
        lua.lua_replace(state, -2);
    }

    /** Pushes a message after the position of the function's caller. */
    void pushLocated(String message) {
        lua.luaL_where(state, 1);
        String position = text(-1);
        pop(1);
        pushText(position + message);
    }

    /** Pushes a name that is a constant of the program. */
    void pushName(String name) {
        Integer reference = names.get(name);
        if (reference == null) {
            lua.lua_pushstring(state, name);
            reference = keep();
            names.put(name, reference);
        }
        pushKept(reference);
    }

    /** Whether JNI's modified UTF-8 leaves these bytes as they are. */
    private static boolean isPlain(byte[] bytes, int offset, int length) {
        for (int at = offset; at < offset + length; at++) {
            if (bytes[at] <= 0) {
                return false;
            }
        }
        return true;
    }
}
