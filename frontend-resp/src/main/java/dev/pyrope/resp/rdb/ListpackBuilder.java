package dev.pyrope.resp.rdb;

import dev.pyrope.Slice;
import dev.pyrope.resp.text.Decimal;

/** Writes a {@link Listpack}. */
final class ListpackBuilder {
    /** The header and the end mark. */
    private static final int FRAME = 7;

    private final RdbOutput elements = new RdbOutput(false);
    private int count;

    /** The length of what {@link #build} would return. */
    int length() {
        return FRAME + elements.length();
    }

    void add(Slice string) {
        int length = string.length();
        if (Decimal.isValid(string.array(), string.offset(), length)) {
            add(Decimal.parse(string.array(), string.offset(), length));
            return;
        }
        int start = elements.length();
        if (length < 1 << 6) {
            elements.putByte(Listpack.STRING_6 | length);
        } else if (length < 1 << 12) {
            elements.putBigEndian(Listpack.STRING_12 << 8 | length, 2);
        } else {
            elements.putByte(Listpack.STRING_32);
            elements.putLittleEndian(length, 4);
        }
        elements.putBytes(string);
        end(start);
    }

    void add(long integer) {
        int start = elements.length();
        int bits = 65 - Long.numberOfLeadingZeros(integer < 0 ? ~integer : integer);
        if (integer >= 0 && integer < Listpack.STRING_6) {
            elements.putByte((int) integer);
        } else if (bits <= 13) {
            elements.putBigEndian(Listpack.INTEGER_13 << 8 | (integer & 0x1fff), 2);
        } else {
            int width = bits > 32 ? 8 : (bits + 7) / 8;
            elements.putByte(width == 8 ? Listpack.INTEGER_64 : Listpack.INTEGER_16 + width - 2);
            elements.putLittleEndian(integer, width);
        }
        end(start);
    }

    void addAll(ListpackBuilder other) {
        elements.putBytes(other.elements.written());
        count += other.count;
    }

    Slice build() {
        RdbOutput listpack = new RdbOutput(false);
        listpack.putLittleEndian(length(), 4);
        listpack.putLittleEndian(Math.min(count, Listpack.UNKNOWN_COUNT), 2);
        listpack.putBytes(elements.written());
        listpack.putByte(Listpack.END);
        return listpack.written();
    }

    private void end(int start) {
        int body = elements.length() - start;
        int highest = Listpack.trailerLength(body) - 1;
        for (int group = highest; group >= 0; group--) {
            elements.putByte((body >>> (7 * group) & 0x7f) | (group == highest ? 0 : 0x80));
        }
        count++;
    }
}
