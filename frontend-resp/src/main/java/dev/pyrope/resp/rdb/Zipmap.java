package dev.pyrope.resp.rdb;

import static dev.pyrope.resp.rdb.RdbException.check;

import dev.pyrope.Slice;

/**
 * Reads the fields and values of a small hash from before Redis 2.6.
 *
 * <pre>
 * zipmap  pairs, or 254 if unknown (1) | pair... | 0xff
 * pair    length | field | length | unused bytes (1) | value | the unused bytes
 * length  one byte, or 0xfe and four, little-endian
 * </pre>
 */
final class Zipmap implements Elements {
    private static final int LONG = 0xfe;
    private static final int END = 0xff;

    private final RdbInput input;
    private final int pairs;
    private int read;

    Zipmap(Slice bytes) {
        input = new RdbInput(bytes);
        pairs = input.getByte();
    }

    @Override
    public boolean hasNext() {
        if (input.peek() != END) {
            return true;
        }
        check(input.remaining() == 1 && (2 * pairs == read || pairs == LONG), "a zipmap ends in the wrong place");
        return false;
    }

    @Override
    public Slice next() {
        int first = input.getByte();
        check(first != END, "an element is missing");
        long length = first == LONG ? input.getUnsigned(4) : first;
        int unused = read++ % 2 == 0 ? 0 : input.getByte();
        Slice string = input.getBytes(length);
        input.skip(unused);
        return string;
    }
}
