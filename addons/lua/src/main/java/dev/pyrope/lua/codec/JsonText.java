package dev.pyrope.lua.codec;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Writes JSON's strings and numbers. */
public final class JsonText {
    /** The most digits that a number is written with. */
    public static final int MAX_PRECISION = 14;

    /** The characters with an escape of their own, and the letters that stand for them. */
    static final String ESCAPED = "\"\\/\b\f\n\r\t";

    static final String ESCAPES = "\"\\/bfnrt";

    private static final int DELETE = 0x7f;
    private static final int LEAST_PLAIN_EXPONENT = -4;

    private JsonText() {}

    /** Bytes above ASCII pass as they are, whether or not they are UTF-8. */
    public static void string(byte[] bytes, int offset, int length, ByteBuilder out) {
        out.put('"');
        int plain = offset;
        int end = offset + length;
        for (int at = offset; at < end; at++) {
            int value = bytes[at] & 0xff;
            if (value < ' ' || value == '"' || value == '\\' || value == '/' || value == DELETE) {
                out.put(bytes, plain, at - plain);
                escape(value, out);
                plain = at + 1;
            }
        }
        out.put(bytes, plain, end - plain);
        out.put('"');
    }

    /** A number as C's {@code %.*g} writes it, but that a NaN has no sign. */
    public static String number(double value, int precision) {
        if (Double.isNaN(value)) {
            return "nan";
        }
        if (Math.copySign(1, value) < 0) {
            return "-" + number(-value, precision);
        }
        if (Double.isInfinite(value)) {
            return "inf";
        }
        if (value == Math.rint(value) && value < JsonNumber.powerOfTen(precision)) {
            return Long.toString((long) value);
        }
        BigDecimal rounded = new BigDecimal(value)
                .round(new MathContext(precision, RoundingMode.HALF_EVEN))
                .stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        if (exponent >= LEAST_PLAIN_EXPONENT && exponent < precision) {
            return rounded.toPlainString();
        }
        int size = Math.abs(exponent);
        return rounded.scaleByPowerOfTen(-exponent).toPlainString()
                + (exponent < 0 ? "e-" : "e+")
                + (size < 10 ? "0" : "")
                + size;
    }

    private static void escape(int value, ByteBuilder out) {
        int known = ESCAPED.indexOf(value);
        out.put('\\');
        if (known >= 0) {
            out.put(ESCAPES.charAt(known));
        } else {
            out.putText("u00");
            out.put(Character.forDigit(value >> 4, 16));
            out.put(Character.forDigit(value & 0xf, 16));
        }
    }
}
