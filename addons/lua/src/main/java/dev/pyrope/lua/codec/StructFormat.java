package dev.pyrope.lua.codec;

/** Walks the format of a packed structure, field by field. Sizes are those of C on a little-endian machine of 64 bits. */
public final class StructFormat {
    public enum Kind {
        SIGNED,
        UNSIGNED,
        FLOAT,
        DOUBLE,
        /** A string of the field's size, or of any if that is 0. */
        CHARACTERS,
        /** A string that a zero ends. */
        TERMINATED,
        PADDING,
        /** Takes no room, and may say something of later fields. */
        SETTING,
        UNKNOWN
    }

    private static final int MAX_INTEGER_SIZE = 32;

    private final byte[] format;
    private int at;
    private boolean bigEndian;
    private int alignment = 1;
    private char option;
    private Kind kind = Kind.SETTING;
    private int size;

    public StructFormat(byte[] format) {
        this.format = format;
    }

    /** Moves to the next field and returns whether there is one, or throws a {@link CodecException}. */
    public boolean next() {
        if (at == format.length || format[at] == 0) {
            return false;
        }
        option = (char) (format[at++] & 0xff);
        size = 0;
        kind = switch (option) {
            case 'b', 'B' -> integer(Byte.BYTES);
            case 'h', 'H' -> integer(Short.BYTES);
            case 'i', 'I' -> integer(number(Integer.BYTES));
            case 'l', 'L', 'T' -> integer(Long.BYTES);
            case 'f' -> sized(Kind.FLOAT, Float.BYTES);
            case 'd' -> sized(Kind.DOUBLE, Double.BYTES);
            case 'c' -> sized(Kind.CHARACTERS, number(1));
            case 'x' -> sized(Kind.PADDING, 1);
            case 's' -> Kind.TERMINATED;
            case '!' -> align(number(Long.BYTES));
            case '<', '>' -> order(option == '>');
            case ' ' -> Kind.SETTING;
            default -> Kind.UNKNOWN;
        };
        return true;
    }

    /** The field's letter. */
    public char option() {
        return option;
    }

    public Kind kind() {
        return kind;
    }

    public int size() {
        return size;
    }

    public boolean isBigEndian() {
        return bigEndian;
    }

    /** The bytes to leave before the field, if those before it end at this offset. */
    public int gap(long offset) {
        int unit = Math.min(size, alignment);
        return unit == 0 || kind == Kind.CHARACTERS ? 0 : (int) (unit - (offset & (unit - 1))) & (unit - 1);
    }

    private Kind integer(int bytes) {
        if (bytes > MAX_INTEGER_SIZE) {
            throw new CodecException("integral size " + bytes + " is larger than limit of " + MAX_INTEGER_SIZE);
        }
        return sized(Character.isLowerCase(option) ? Kind.SIGNED : Kind.UNSIGNED, bytes);
    }

    private Kind sized(Kind field, int bytes) {
        size = bytes;
        return field;
    }

    private Kind align(int bytes) {
        if (Integer.bitCount(bytes) != 1) {
            throw new CodecException("alignment " + bytes + " is not a power of 2");
        }
        alignment = bytes;
        return Kind.SETTING;
    }

    private Kind order(boolean big) {
        bigEndian = big;
        return Kind.SETTING;
    }

    private int number(int otherwise) {
        int first = at;
        long number = 0;
        for (; at < format.length && format[at] >= '0' && format[at] <= '9'; at++) {
            number = 10 * number + (format[at] - '0');
            if (number > Integer.MAX_VALUE) {
                throw new CodecException("integral size overflow");
            }
        }
        return at == first ? otherwise : (int) number;
    }
}
