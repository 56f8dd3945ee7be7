package dev.pyrope.internal.oplog;

import java.io.IOException;

/** A run of encoded bytes, seen through a window that moves on when it is used up. */
abstract class Input {
    private byte[] window = {};
    private int index;
    private int limit;

    /** The bytes before the window's limit, since the start of the run. */
    private long passed;

    /** Calls {@link #show} with at least one more byte, or returns false at the end. */
    abstract boolean advance() throws IOException;

    /** The error for bytes that make no sense here. */
    abstract IOException malformed(String what);

    final void show(byte[] bytes, int offset, int length) {
        window = bytes;
        index = offset;
        limit = offset + length;
        passed += length;
    }

    final long consumed() {
        return passed - available();
    }

    /** The bytes left in the window. */
    final int available() {
        return limit - index;
    }

    final byte[] window() {
        return window;
    }

    /** Passes over bytes that are {@link #available}, and returns their index in the {@link #window}. */
    final int take(int length) {
        index += length;
        return index - length;
    }

    final int readByte() throws IOException {
        fill();
        return window[index++] & 0xff;
    }

    final long readNumber() throws IOException {
        long number = 0;
        for (int shift = 0; shift < Long.SIZE; shift += Encoding.DIGIT_BITS) {
            int next = readByte();
            number |= (long) (next & Encoding.DIGIT) << shift;
            if (next < Encoding.MORE) {
                return number;
            }
        }
        throw malformed("a number is too long");
    }

    final byte[] readBytes(int length) throws IOException {
        byte[] bytes = new byte[length];
        for (int done = 0, part; done < length; done += part) {
            fill();
            part = Math.min(available(), length - done);
            System.arraycopy(window, take(part), bytes, done, part);
        }
        return bytes;
    }

    final void skip(long length) throws IOException {
        for (long left = length; left > 0; ) {
            fill();
            int part = (int) Math.min(available(), left);
            index += part;
            left -= part;
        }
    }

    private void fill() throws IOException {
        if (index == limit && !advance()) {
            throw malformed("an entry is cut short");
        }
    }
}
