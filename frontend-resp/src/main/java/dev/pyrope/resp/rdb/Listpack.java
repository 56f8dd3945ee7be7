package dev.pyrope.resp.rdb;

import static dev.pyrope.resp.rdb.RdbException.check;

import dev.pyrope.Slice;
import dev.pyrope.resp.text.Decimal;
import org.jspecify.annotations.Nullable;

/**
 * Reads Redis 7's container of strings. Numbers are little-endian, but those that start in a tag go on downwards.
 *
 * <pre>
 * listpack  bytes in all (4) | elements, or 65535 if unknown (2) | element... | 0xff
 * element   body | the body's length in groups of seven bits, highest first, the top bit set in all but the first
 * body      0IIIIIII                   an integer from 0 to 127
 *           10LLLLLL byte...
 *           110IIIII IIIIIIII          a signed integer
 *           1110LLLL LLLLLLLL byte...
 *           0xf0 length (4) byte...
 *           0xf1 to 0xf4               then a signed integer of 2, 3, 4 or 8 bytes
 * </pre>
 */
final class Listpack implements Elements {
    static final int STRING_6 = 0x80;
    static final int INTEGER_13 = 0xc0;
    static final int STRING_12 = 0xe0;
    static final int STRING_32 = 0xf0;
    static final int INTEGER_16 = 0xf1;
    static final int INTEGER_64 = 0xf4;
    static final int END = 0xff;
    static final int UNKNOWN_COUNT = 0xffff;

    private final RdbInput input;
    private final long count;
    private long read;

    /** The last element, if it was an integer. */
    private long integer;

    Listpack(Slice bytes) {
        input = new RdbInput(bytes);
        check(input.getUnsigned(4) == bytes.length(), "a listpack has the wrong length");
        count = input.getUnsigned(2);
    }

    @Override
    public boolean hasNext() {
        if (input.peek() != END) {
            return true;
        }
        check(
                input.remaining() == 1 && (count == read || count == UNKNOWN_COUNT),
                "a listpack ends in the wrong place");
        return false;
    }

    @Override
    public Slice next() {
        Slice string = advance();
        return string == null ? RdbInput.digits(integer) : string;
    }

    long nextInteger() {
        Slice string = advance();
        if (string == null) {
            return integer;
        }
        check(Decimal.isValid(string.array(), string.offset(), string.length()), "an element is no integer");
        return Decimal.parse(string.array(), string.offset(), string.length());
    }

    /** The bytes that follow a body of this length. Redis takes one more than it needs for the largest number of each size. */
    static int trailerLength(int body) {
        return body < 1 << 7 ? 1 : body < (1 << 14) - 1 ? 2 : body < (1 << 21) - 1 ? 3 : body < (1 << 28) - 1 ? 4 : 5;
    }

    /** Returns the next element, or null for an integer. */
    private @Nullable Slice advance() {
        int start = input.position();
        Slice string = body(input.getByte());
        int body = input.position() - start;
        long trailer = 0;
        for (int left = trailerLength(body); left > 0; left--) {
            trailer = trailer << 7 | (input.getByte() & 0x7f);
        }
        check(trailer == body, "an element has the wrong length");
        read++;
        return string;
    }

    private @Nullable Slice body(int tag) {
        if (tag < STRING_6) {
            integer = tag;
        } else if (tag < INTEGER_13) {
            return input.getBytes(tag - STRING_6);
        } else if (tag < STRING_12) {
            integer = ((long) tag << 8 | input.getByte()) << 51 >> 51; // the low 13 bits, signed
        } else if (tag < STRING_32) {
            return input.getBytes((tag - STRING_12) << 8 | input.getByte());
        } else if (tag == STRING_32) {
            return input.getBytes(input.getUnsigned(4));
        } else {
            check(tag <= INTEGER_64, "an element is missing, or has an unknown encoding");
            integer = input.getSigned(tag == INTEGER_64 ? 8 : tag - INTEGER_16 + 2);
        }
        return null;
    }
}
