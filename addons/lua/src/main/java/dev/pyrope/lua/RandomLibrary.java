package dev.pyrope.lua;

/** {@code math.random} on POSIX's 48-bit generator, so that a seed gives the numbers that it gives in Redis. */
final class RandomLibrary {
    private static final long MULTIPLIER = 0x5DEECE66DL;
    private static final long INCREMENT = 0xB;
    private static final long MASK = (1L << 48) - 1;
    private static final long LOW_BITS = 0x330E;

    private long state = 0x1234ABCDL << 16 | LOW_BITS;

    private RandomLibrary() {}

    static void install(Interpreter lua) {
        RandomLibrary library = new RandomLibrary();
        lua.define("math.random", library::random);
        lua.define("math.randomseed", library::seed);
    }

    private int random(Stack stack) {
        state = (state * MULTIPLIER + INCREMENT) & MASK;
        double fraction = (double) ((state >>> 17) % Integer.MAX_VALUE) / Integer.MAX_VALUE;
        int count = stack.top();
        if (count > 2) {
            throw new LuaError("wrong number of arguments");
        }
        if (count == 0) {
            stack.pushNumber(fraction);
            return 1;
        }
        long low = count == 1 ? 1 : integer(stack, 1, "random");
        long high = integer(stack, count, "random");
        if (low > high) {
            throw new LuaError("bad argument #" + count + " to 'random' (interval is empty)");
        }
        stack.pushNumber(Math.floor(fraction * (double) (high - low + 1)) + (double) low);
        return 1;
    }

    private int seed(Stack stack) {
        state = Integer.toUnsignedLong(integer(stack, 1, "randomseed")) << 16 | LOW_BITS;
        return 0;
    }

    private static int integer(Stack stack, int index, String function) {
        if (!stack.isNumeric(index)) {
            throw new LuaError("bad argument #" + index + " to '" + function + "' (number expected, got "
                    + stack.type(index).label() + ")");
        }
        return (int) (long) stack.number(index);
    }
}
