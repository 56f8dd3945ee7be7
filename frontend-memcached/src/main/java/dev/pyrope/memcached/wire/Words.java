package dev.pyrope.memcached.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The words of lines, noted where they lie. Only blanks part them. A line ends with LF or CR LF, and, as in memcached,
 * what follows a NUL in it is ignored.
 */
public final class Words {
    /** Why {@link #split} stopped. */
    public enum Stop {
        LINE_END,
        WORD_LIMIT,
        INPUT_END
    }

    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;
    private static final long TOP_BITS = 0x8080808080808080L;
    private static final byte[] NONE = {};

    private final int[] starts;
    private final int[] lengths;
    private byte[] input = NONE;
    private int size;
    private boolean hasEndedLine;
    private boolean hasMetLimit;

    public Words(int capacity) {
        starts = new int[capacity];
        lengths = new int[capacity];
    }

    /** The index of the first LF, or {@code to}. */
    public static int newline(byte[] input, int from, int to) {
        int at = from;
        while (at < to && input[at] != '\n') {
            at++;
        }
        return at;
    }

    @SuppressWarnings("ReferenceEquality")
    public void reset(byte[] input) {
        if (this.input != input) { // storing a reference costs a collector barrier
            this.input = input;
        }
        size = 0;
    }

    public void release() {
        reset(NONE);
    }

    /**
     * Adds words until the line or the input ends, or there are {@code limit} in all.
     *
     * @return where to go on: after the line, after the last word's blank, or at a word that may be unfinished
     */
    public int split(int from, int to, int limit) {
        byte[] bytes = input;
        int start = from;
        hasEndedLine = false;
        hasMetLimit = false;
        for (int at = nextControl(bytes, from, to); at < to; at = nextControl(bytes, at + 1, to)) {
            byte found = bytes[at];
            if (found == ' ') {
                add(start, at);
                start = at + 1;
                if (size == limit) {
                    hasMetLimit = true;
                    return start;
                }
            } else if (found == '\n' || found == 0) {
                return endLine(start, at, to);
            } else if (found == '\r' && at + 1 < to && bytes[at + 1] == '\n') {
                return endLine(start, at, to);
            }
        }
        return start;
    }

    public Stop stop() {
        if (hasEndedLine) {
            return Stop.LINE_END;
        }
        return hasMetLimit ? Stop.WORD_LIMIT : Stop.INPUT_END;
    }

    public byte[] input() {
        return input;
    }

    public int size() {
        return size;
    }

    public int start(int word) {
        return starts[word];
    }

    public int length(int word) {
        return lengths[word];
    }

    public boolean is(int word, String text) {
        return lengths[word] == text.length() && startsWith(word, text);
    }

    public boolean startsWith(int word, String text) {
        if (lengths[word] < text.length()) {
            return false;
        }
        int start = starts[word];
        for (int index = 0; index < text.length(); index++) {
            if (input[start + index] != text.charAt(index)) {
                return false;
            }
        }
        return true;
    }

    public String text(int word) {
        return new String(input, starts[word], lengths[word], ISO_8859_1);
    }

    private int endLine(int start, int end, int to) {
        int newline = newline(input, end, to);
        if (newline == to) {
            return start;
        }
        add(start, end);
        hasEndedLine = true;
        return newline + 1;
    }

    private void add(int start, int end) {
        if (end > start) {
            starts[size] = start;
            lengths[size++] = end - start;
        }
    }

    /** The index of the first byte from NUL to blank, or {@code to}. */
    private static int nextControl(byte[] bytes, int from, int to) {
        int at = from;
        // Spelled out, because most words end here, and a loop this short costs more to enter than to run.
        if (at <= to - 3 * Long.BYTES) {
            long found = controls(bytes, at);
            if (found != 0) {
                return at + (Long.numberOfTrailingZeros(found) >>> 3);
            }
            found = controls(bytes, at + Long.BYTES);
            if (found != 0) {
                return at + Long.BYTES + (Long.numberOfTrailingZeros(found) >>> 3);
            }
            found = controls(bytes, at + 2 * Long.BYTES);
            if (found != 0) {
                return at + 2 * Long.BYTES + (Long.numberOfTrailingZeros(found) >>> 3);
            }
            at += 3 * Long.BYTES;
        }
        for (; at <= to - Long.BYTES; at += Long.BYTES) {
            long found = controls(bytes, at);
            if (found != 0) {
                return at + (Long.numberOfTrailingZeros(found) >>> 3);
            }
        }
        while (at < to && (bytes[at] & 0xff) > ' ') {
            at++;
        }
        return at;
    }

    /** Marks such bytes among eight. A borrow may mark others too, but only after the first true one. */
    private static long controls(byte[] bytes, int at) {
        long word = (long) LONG.get(bytes, at);
        return (word - (' ' + 1) * ONES) & ~word & TOP_BITS;
    }
}
