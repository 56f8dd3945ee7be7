package dev.pyrope.lua;

import dev.pyrope.lua.codec.ValueSink;

/** Builds what a parser finds on Lua's stack. */
final class StackSink implements ValueSink {
    /** A short input may stand for many tables, so the script's limits are looked at after each so many values. */
    private static final int CHECK_INTERVAL = 4096;

    private final Interpreter lua;
    private final Stack stack;
    private final boolean keepsNull;
    private int values;

    /** If {@code keepsNull}, a null becomes {@code cjson.null} and not nil. */
    StackSink(Interpreter lua, Stack stack, boolean keepsNull) {
        this.lua = lua;
        this.stack = stack;
        this.keepsNull = keepsNull;
    }

    @Override
    public void nil() {
        if (keepsNull) {
            stack.pushNull();
        } else {
            stack.pushNil();
        }
    }

    @Override
    public void bool(boolean value) {
        stack.pushBoolean(value);
    }

    @Override
    public void number(double value) {
        stack.pushNumber(value);
    }

    @Override
    public void string(byte[] bytes, int offset, int length) {
        stack.pushBytes(bytes, offset, length);
    }

    @Override
    public void container() {
        stack.reserve(3); // the table, a key and a value
        stack.pushTable(0, 0);
    }

    @Override
    public void element(int index) {
        stack.setElement(-2, index);
        count();
    }

    @Override
    public void entry() {
        stack.set(-3);
        count();
    }

    private void count() {
        if (++values % CHECK_INTERVAL == 0) {
            lua.checkpoint();
        }
    }
}
