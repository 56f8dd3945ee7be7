package dev.pyrope.lua.codec;

/**
 * Is told what a parser finds, as a stack machine would be: each value is pushed, and {@link #element} and
 * {@link #entry} move the latest ones into the container beneath them. No container's size is announced, since the input
 * may lie about it.
 */
public interface ValueSink {
    /** How deeply containers may nest, which bounds a parser's recursion and a sink's stack. */
    int MAX_DEPTH = 1000;

    void nil();

    void bool(boolean value);

    void number(double value);

    /** The bytes are valid until this returns. */
    void string(byte[] bytes, int offset, int length);

    /** Pushes an empty array or map. */
    void container();

    /** Pops a value into the array beneath it. The first index is 1. */
    void element(int index);

    /** Pops a value, and the key before it, into the map beneath them. */
    void entry();
}
