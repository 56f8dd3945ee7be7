package dev.pyrope.lua.codec;

import static dev.pyrope.lua.codec.MessagePack.ARRAY;
import static dev.pyrope.lua.codec.MessagePack.DOUBLE;
import static dev.pyrope.lua.codec.MessagePack.FALSE;
import static dev.pyrope.lua.codec.MessagePack.FLOAT;
import static dev.pyrope.lua.codec.MessagePack.MAP;
import static dev.pyrope.lua.codec.MessagePack.NIL;
import static dev.pyrope.lua.codec.MessagePack.SHORT_ARRAY;
import static dev.pyrope.lua.codec.MessagePack.SHORT_MAP;
import static dev.pyrope.lua.codec.MessagePack.SHORT_NEGATIVE;
import static dev.pyrope.lua.codec.MessagePack.SHORT_STRING;
import static dev.pyrope.lua.codec.MessagePack.SIGNED;
import static dev.pyrope.lua.codec.MessagePack.STRING;
import static dev.pyrope.lua.codec.MessagePack.TRUE;
import static dev.pyrope.lua.codec.MessagePack.UNSIGNED;

import java.nio.ByteBuffer;

/** Reads a series of {@link MessagePack} values. Each value takes a byte, so a false count costs no more than the input. */
public final class MessagePackParser {
    private final ByteBuffer bytes;
    private final int end;
    private final ValueSink sink;
    private byte[] scratch = new byte[64];
    private int at;

    /** Reads where the bytes lie, so that taking one value from a long series costs only that value. */
    public MessagePackParser(ByteBuffer bytes, int from, ValueSink sink) {
        this.bytes = bytes;
        this.sink = sink;
        at = from;
        end = bytes.limit();
    }

    public boolean hasNext() {
        return at < end;
    }

    /** The index of the next value. */
    public int position() {
        return at;
    }

    /** Pushes a value, or throws a {@link CodecException}. */
    public void next() {
        value(0);
    }

    private void value(int depth) {
        int tag = (int) unsigned(1);
        if (tag < SHORT_MAP || tag >= SHORT_NEGATIVE) {
            sink.number((byte) tag);
        } else if (tag < SHORT_ARRAY) {
            map(tag - SHORT_MAP, depth + 1);
        } else if (tag < SHORT_STRING) {
            array(tag - SHORT_ARRAY, depth + 1);
        } else if (tag < NIL) {
            string(tag - SHORT_STRING);
        } else {
            tagged(tag, depth);
        }
    }

    /** As in cmsgpack, an unsigned number of 2^63 or more comes out negative. */
    private void tagged(int tag, int depth) {
        switch (tag) {
            case NIL -> sink.nil();
            case FALSE, TRUE -> sink.bool(tag == TRUE);
            case FLOAT -> sink.number(Float.intBitsToFloat((int) unsigned(Float.BYTES)));
            case DOUBLE -> sink.number(Double.longBitsToDouble(unsigned(Double.BYTES)));
            case UNSIGNED, UNSIGNED + 1, UNSIGNED + 2, UNSIGNED + 3 ->
                sink.number((double) unsigned(1 << (tag - UNSIGNED)));
            case SIGNED, SIGNED + 1, SIGNED + 2, SIGNED + 3 -> sink.number((double) signed(1 << (tag - SIGNED)));
            case STRING, STRING + 1, STRING + 2 -> string(unsigned(1 << (tag - STRING)));
            case ARRAY, ARRAY + 1 -> array(unsigned(2 << (tag - ARRAY)), depth + 1);
            case MAP, MAP + 1 -> map(unsigned(2 << (tag - MAP)), depth + 1);
            default -> throw new CodecException("Bad data format in input.");
        }
    }

    private void string(long length) {
        int first = skip(length);
        if (length > scratch.length) {
            scratch = new byte[(int) length];
        }
        bytes.get(first, scratch, 0, (int) length);
        sink.string(scratch, 0, (int) length);
    }

    private void array(long count, int depth) {
        open(depth);
        for (long index = 1; index <= count; index++) {
            value(depth);
            sink.element((int) index);
        }
    }

    private void map(long count, int depth) {
        open(depth);
        for (long index = 0; index < count; index++) {
            value(depth);
            value(depth);
            sink.entry();
        }
    }

    private void open(int depth) {
        if (depth > ValueSink.MAX_DEPTH) {
            throw new CodecException("stack overflow (the input is nested more than " + ValueSink.MAX_DEPTH + " deep)");
        }
        sink.container();
    }

    private long signed(int width) {
        int unused = Long.SIZE - Byte.SIZE * width;
        return unsigned(width) << unused >> unused;
    }

    private long unsigned(int width) {
        long number = 0;
        for (int index = skip(width); index < at; index++) {
            number = number << Byte.SIZE | (bytes.get(index) & 0xff);
        }
        return number;
    }

    /** Returns the index of the first byte that was skipped. */
    private int skip(long length) {
        if (length > end - at) {
            throw new CodecException("Missing bytes in input.");
        }
        at += (int) length;
        return at - (int) length;
    }
}
