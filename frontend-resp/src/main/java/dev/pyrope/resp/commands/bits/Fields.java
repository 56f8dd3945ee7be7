package dev.pyrope.resp.commands.bits;

import dev.pyrope.objects.BitField;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.text.Decimal;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;

/** Reads the arguments that name a bit or a field of a string. */
final class Fields {
    private Fields() {}

    /** The bit whose offset is at this index. */
    static BitField bit(Call call, int index) {
        Request request = call.request();
        return new BitField(false, 1, offset(call, number(request, index, 0), 1));
    }

    /** The field whose type, such as {@code i16}, is at this index. Its offset follows: in bits, or after # in fields. */
    static BitField field(Call call, int index) {
        Request request = call.request();
        boolean signed = startsWith(request, index, 'i');
        long width = signed || startsWith(request, index, 'u') ? number(request, index, 1) : -1;
        if (width < 1 || width > (signed ? Long.SIZE : Long.SIZE - 1)) {
            throw new ErrorReply(
                    "ERR Invalid bitfield type. Use something like i16 u8. Note that u64 is not supported but i64 is.");
        }
        long offset = startsWith(request, index + 1, '#')
                ? offset(call, number(request, index + 1, 1), width)
                : offset(call, number(request, index + 1, 0), 1);
        return new BitField(signed, (int) width, offset);
    }

    private static long offset(Call call, long number, long unit) {
        if (number < 0 || number > ((long) call.instance().maxStringLength() * Byte.SIZE - 1) / unit) {
            throw badOffset();
        }
        return number * unit;
    }

    private static boolean startsWith(Request request, int index, char letter) {
        return request.length(index) > 0 && request.array()[request.offset(index)] == letter;
    }

    /** The integer that follows some bytes of an argument, or -1 if there is none. */
    private static long number(Request request, int index, int skipped) {
        int offset = request.offset(index) + skipped;
        int length = request.length(index) - skipped;
        return Decimal.isValid(request.array(), offset, length) ? Decimal.parse(request.array(), offset, length) : -1;
    }

    private static ErrorReply badOffset() {
        return new ErrorReply("ERR bit offset is not an integer or out of range");
    }
}
