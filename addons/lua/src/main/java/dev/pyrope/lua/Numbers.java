package dev.pyrope.lua;

import dev.pyrope.resp.wire.Doubles;

/** Lua's numbers as commands and clients get them. */
final class Numbers {
    private Numbers() {}

    /** As C's "%.17g", which shows the sign of a NaN. */
    static String format(double number) {
        return Double.isNaN(number) && Double.doubleToRawLongBits(number) < 0 ? "-nan" : Doubles.format(number);
    }
}
