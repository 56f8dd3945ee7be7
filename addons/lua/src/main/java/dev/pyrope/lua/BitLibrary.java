package dev.pyrope.lua;

import java.util.HexFormat;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;

/** The bit table. Its functions take numbers modulo 2^32, and return signed ones. */
final class BitLibrary {
    /** Adding this rounds a number to an integer, which then lies in the double's low bits. */
    private static final double ROUNDER = 0x1.8p52;

    private static final int HEX_DIGITS = 8;

    private BitLibrary() {}

    static void install(Interpreter lua) {
        unary(lua, "tobit", value -> value);
        unary(lua, "bnot", value -> ~value);
        unary(lua, "bswap", Integer::reverseBytes);
        folding(lua, "band", (one, other) -> one & other);
        folding(lua, "bor", (one, other) -> one | other);
        folding(lua, "bxor", (one, other) -> one ^ other);
        binary(lua, "lshift", (value, places) -> value << places);
        binary(lua, "rshift", (value, places) -> value >>> places);
        binary(lua, "arshift", (value, places) -> value >> places);
        binary(lua, "rol", Integer::rotateLeft);
        binary(lua, "ror", Integer::rotateRight);
        Parameters.define(lua, "bit", "tohex", BitLibrary::toHex);
    }

    private static void unary(Interpreter lua, String name, IntUnaryOperator operator) {
        Parameters.define(lua, "bit", name, arguments -> result(arguments, operator.applyAsInt(bits(arguments, 1))));
    }

    private static void binary(Interpreter lua, String name, IntBinaryOperator operator) {
        Parameters.define(
                lua,
                "bit",
                name,
                arguments -> result(arguments, operator.applyAsInt(bits(arguments, 1), bits(arguments, 2))));
    }

    private static void folding(Interpreter lua, String name, IntBinaryOperator operator) {
        Parameters.define(lua, "bit", name, arguments -> {
            int value = bits(arguments, 1);
            for (int index = arguments.stack().top(); index > 1; index--) {
                value = operator.applyAsInt(value, bits(arguments, index));
            }
            return result(arguments, value);
        });
    }

    /** A negative number of digits asks for capitals. */
    private static int toHex(Parameters arguments) {
        int value = bits(arguments, 1);
        long digits = arguments.stack().top() < 2 ? HEX_DIGITS : bits(arguments, 2);
        HexFormat format = digits < 0 ? HexFormat.of().withUpperCase() : HexFormat.of();
        arguments.stack().pushText(format.toHexDigits(value, (int) Math.min(Math.abs(digits), HEX_DIGITS)));
        return 1;
    }

    private static int bits(Parameters arguments, int index) {
        return (int) Double.doubleToRawLongBits(arguments.number(index) + ROUNDER);
    }

    private static int result(Parameters arguments, int value) {
        arguments.stack().pushNumber(value);
        return 1;
    }
}
