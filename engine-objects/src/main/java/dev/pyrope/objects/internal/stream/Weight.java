package dev.pyrope.objects.internal.stream;

import dev.pyrope.Slice;
import dev.pyrope.objects.StreamId;
import java.util.List;

/**
 * The bytes that a block would take as one of Redis's listpacks. Approximate trimming shows where blocks end, so with
 * the same limit on their bytes they have to end where Redis's do.
 */
final class Weight {
    /** The listpack's header and end mark, and the zero after the shared names. */
    private static final int FRAME = 6 + 1 + 2;

    /** An integer within so many bits, with its sign, takes the bytes at the same place in {@link #INTEGER_BYTES}. */
    private static final int[] INTEGER_BITS = {13, 16, 24, 32, 64};

    private static final int[] INTEGER_BYTES = {3, 4, 5, 6, 10};

    /** In a long. */
    private static final int MAX_DIGITS = 19;

    private Weight() {}

    /** Of a block with no entries yet that shares this entry's names, without its two counts. */
    static long ofNames(List<Slice> entry) {
        long weight = FRAME + of(entry.size() / 2);
        for (int index = 0; index < entry.size(); index += 2) {
            weight += of(entry.get(index));
        }
        return weight;
    }

    static long ofEntry(StreamId base, StreamId id, List<Slice> entry, boolean sharesNames) {
        int fields = entry.size() / 2;
        long weight = of(0) + of(id.millis() - base.millis()) + of(id.sequence() - base.sequence());
        for (int index = sharesNames ? 1 : 0; index < entry.size(); index += sharesNames ? 2 : 1) {
            weight += of(entry.get(index));
        }
        return weight + (sharesNames ? of(fields + 3L) : of(fields) + of(2L * fields + 4));
    }

    static long of(long integer) {
        if (integer >= 0 && integer < 128) {
            return 2;
        }
        int bits = 65 - Long.numberOfLeadingZeros(integer < 0 ? ~integer : integer);
        int width = 0;
        while (INTEGER_BITS[width] < bits) {
            width++;
        }
        return INTEGER_BYTES[width];
    }

    private static long of(Slice string) {
        int length = string.length();
        if (length > 0) {
            long asInteger = ofDigits(string.array(), string.offset(), string.offset() + length);
            if (asInteger > 0) {
                return asInteger;
            }
        }
        long headed = length + (length < 64 ? 1L : length < 4096 ? 2L : 5L);
        return headed + Packing.sizeOf(headed);
    }

    /** The weight of the integer that prints as exactly this text, or 0 if none does. */
    private static long ofDigits(byte[] text, int start, int end) {
        boolean negative = text[start] == '-';
        int first = negative ? start + 1 : start;
        if (first == end || end - first > MAX_DIGITS || (text[first] == '0' && end - start > 1)) {
            return 0;
        }
        long magnitude = 0; // unsigned, so 19 digits fit
        for (int at = first; at < end; at++) {
            if (text[at] < '0' || text[at] > '9') {
                return 0;
            }
            magnitude = 10 * magnitude + (text[at] - '0');
        }
        long integer = negative ? -magnitude : magnitude;
        return (integer < 0) == negative ? of(integer) : 0;
    }
}
