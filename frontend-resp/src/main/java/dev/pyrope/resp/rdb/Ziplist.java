package dev.pyrope.resp.rdb;

import static dev.pyrope.resp.rdb.RdbException.check;

import dev.pyrope.Slice;

/**
 * Reads the container of strings that Redis used up to version 6. Numbers are little-endian, but a string's length is not.
 *
 * <pre>
 * ziplist  bytes in all (4) | offset of the last element (4) | elements, or 65535 if unknown (2) | element... | 0xff
 * element  length of the one before (1, or 0xfe and 4) | body
 * body     00LLLLLL byte... | 01LLLLLL LLLLLLLL byte... | 0x80 length (4) byte...
 *          0xfe, 0xc0, 0xf0, 0xd0 or 0xe0    then a signed integer of 1, 2, 3, 4 or 8 bytes
 *          0xf1 to 0xfd                      0 to 12
 * </pre>
 */
final class Ziplist implements Elements {
    private static final int LONG_LENGTH = 0xfe;
    private static final int END = 0xff;
    private static final int UNKNOWN_COUNT = 0xffff;

    private final RdbInput input;
    private final long lastOffset;
    private final long count;
    private long read;
    private int previous;

    Ziplist(Slice bytes) {
        input = new RdbInput(bytes);
        check(input.getUnsigned(4) == bytes.length(), "a ziplist has the wrong length");
        lastOffset = input.getUnsigned(4);
        count = input.getUnsigned(2);
        previous = input.position();
    }

    @Override
    public boolean hasNext() {
        if (input.peek() != END) {
            return true;
        }
        check(
                input.remaining() == 1 && lastOffset == previous && (count == read || count == UNKNOWN_COUNT),
                "a ziplist ends in the wrong place");
        return false;
    }

    @Override
    public Slice next() {
        check(hasNext(), "an element is missing");
        int start = input.position();
        int first = input.getByte();
        check(
                (first == LONG_LENGTH ? input.getUnsigned(4) : first) == start - previous,
                "an element has the wrong length");
        previous = start;
        read++;
        int tag = input.getByte();
        return switch (tag >>> 6) {
            case 0 -> input.getBytes(tag);
            case 1 -> input.getBytes((tag & 0x3f) << 8 | input.getByte());
            case 2 -> input.getBytes(input.getBigEndian(4));
            default -> RdbInput.digits(integer(tag));
        };
    }

    private long integer(int tag) {
        return switch (tag) {
            case 0xfe -> input.getSigned(1);
            case 0xc0 -> input.getSigned(2);
            case 0xf0 -> input.getSigned(3);
            case 0xd0 -> input.getSigned(4);
            case 0xe0 -> input.getSigned(8);
            default -> {
                check(tag >= 0xf1 && tag <= 0xfd, "an element has an unknown encoding");
                yield tag - 0xf1;
            }
        };
    }
}
