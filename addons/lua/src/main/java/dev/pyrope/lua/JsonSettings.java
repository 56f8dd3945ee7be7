package dev.pyrope.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.lua.codec.JsonText;
import dev.pyrope.lua.codec.ValueSink;
import java.util.List;

/** What scripts may change about one cjson. Each of its functions takes the values given, and returns them as they then are. */
final class JsonSettings {
    /** In the order of {@link #CHOICES}. */
    enum Choice {
        OFF,
        ON,
        NULL
    }

    private static final List<String> CHOICES = List.of("off", "on", "null");

    /** An array is too sparse if its last index is above {@link #sparseSafe}, and above this many times its elements. */
    int sparseRatio = 2;

    int sparseSafe = 10;
    Choice sparseAsObject = Choice.OFF;
    int encodeDepth = ValueSink.MAX_DEPTH;
    int decodeDepth = ValueSink.MAX_DEPTH;
    int precision = JsonText.MAX_PRECISION;
    Choice encodesInvalidNumbers = Choice.OFF;
    Choice decodesInvalidNumbers = Choice.ON;

    /** Only reported: no buffer outlives a call. */
    private Choice keepsBuffer = Choice.ON;

    int encodeSparseArray(Parameters arguments) {
        expect(arguments, 3);
        sparseAsObject = choice(arguments, sparseAsObject, Choice.ON);
        sparseRatio = integer(arguments, 2, sparseRatio, 0, Integer.MAX_VALUE);
        sparseSafe = integer(arguments, 3, sparseSafe, 0, Integer.MAX_VALUE);
        return 3;
    }

    int encodeMaxDepth(Parameters arguments) {
        encodeDepth = integer(expect(arguments, 1), 1, encodeDepth, 1, Integer.MAX_VALUE);
        return 1;
    }

    int decodeMaxDepth(Parameters arguments) {
        decodeDepth = integer(expect(arguments, 1), 1, decodeDepth, 1, Integer.MAX_VALUE);
        return 1;
    }

    int encodeNumberPrecision(Parameters arguments) {
        precision = integer(expect(arguments, 1), 1, precision, 1, JsonText.MAX_PRECISION);
        return 1;
    }

    int encodeKeepBuffer(Parameters arguments) {
        keepsBuffer = choice(expect(arguments, 1), keepsBuffer, Choice.ON);
        return 1;
    }

    int encodeInvalidNumbers(Parameters arguments) {
        encodesInvalidNumbers = choice(expect(arguments, 1), encodesInvalidNumbers, Choice.NULL);
        return 1;
    }

    int decodeInvalidNumbers(Parameters arguments) {
        decodesInvalidNumbers = choice(expect(arguments, 1), decodesInvalidNumbers, Choice.ON);
        return 1;
    }

    /** Fills up the arguments with nil, so that no result is taken for one. */
    private static Parameters expect(Parameters arguments, int count) {
        arguments.check(arguments.stack().top() <= count, count + 1, "found too many arguments");
        arguments.stack().top(count);
        return arguments;
    }

    private static int integer(Parameters arguments, int index, int present, int min, int max) {
        long value = arguments.integer(index, present);
        arguments.check(value >= min && value <= max, 1, "expected integer between " + min + " and " + max);
        arguments.stack().pushNumber((double) value);
        return (int) value;
    }

    private static Choice choice(Parameters arguments, Choice present, Choice last) {
        Stack stack = arguments.stack();
        Choice chosen = present;
        if (stack.type(1) == LuaType.BOOLEAN) {
            chosen = stack.isTrue(1) ? Choice.ON : Choice.OFF;
        } else if (arguments.isGiven(1)) {
            String word = new String(arguments.bytes(1), ISO_8859_1);
            int position = CHOICES.indexOf(word);
            arguments.check(
                    position >= 0 && Choice.values()[position].compareTo(last) <= 0,
                    1,
                    "invalid option '" + word + "'");
            chosen = Choice.values()[position];
        }
        if (chosen == Choice.NULL) {
            stack.pushText("null");
        } else {
            stack.pushBoolean(chosen == Choice.ON);
        }
        return chosen;
    }
}
