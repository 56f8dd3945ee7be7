package dev.pyrope.lua;

import dev.pyrope.resp.wire.ReplyReader;

/** Turns a command's reply into the value that a script gets. */
final class ReplyValues {
    private static final int FORMAT_LENGTH = 3;

    private ReplyValues() {}

    /** Pushes the reader's next element with all that it holds, and returns its marker. */
    static byte push(Stack stack, ReplyReader reader) {
        byte marker = reader.next();
        if (marker == '_') {
            stack.pushNil();
        } else if (reader.isNil()) {
            stack.pushBoolean(false);
        } else {
            push(stack, reader, marker);
        }
        return marker;
    }

    private static void push(Stack stack, ReplyReader reader, byte marker) {
        switch (marker) {
            case '$' -> pushPayload(stack, reader, 0);
            case ':' -> stack.pushNumber((double) reader.integer());
            case '#' -> stack.pushBoolean(reader.array()[reader.offset()] == 't');
            case '*' -> pushArray(stack, reader);
            case '%', '~' -> pushEntries(stack, reader, marker == '%');
            case '+' -> pushStatus(stack, reader);
            case '(' -> {
                pushPayload(stack, reader, 0);
                stack.wrap("big_number");
            }
            case '-' -> {
                RedisLibrary.pushError(stack, reader.text());
                stack.pushBoolean(true);
                stack.setField(-2, RedisLibrary.COUNTED);
            }
            case ',' -> {
                stack.pushNumber(reader.number());
                stack.wrap("double");
            }
            case '=' -> {
                stack.pushBytes(reader.array(), reader.offset(), FORMAT_LENGTH);
                stack.wrap("format");
                pushPayload(stack, reader, FORMAT_LENGTH + 1);
                stack.setField(-2, "string");
                stack.wrap("verbatim_string");
            }
            default -> throw new IllegalStateException("a reply of type " + (char) marker);
        }
    }

    private static void pushStatus(Stack stack, ReplyReader reader) {
        int at = reader.offset();
        if (reader.length() == 2 && reader.array()[at] == 'O' && reader.array()[at + 1] == 'K') {
            stack.pushName("OK");
        } else {
            pushPayload(stack, reader, 0);
        }
        stack.wrap("ok");
    }

    private static void pushPayload(Stack stack, ReplyReader reader, int skipped) {
        stack.pushBytes(reader.array(), reader.offset() + skipped, reader.length() - skipped);
    }

    private static void pushArray(Stack stack, ReplyReader reader) {
        int count = (int) reader.integer();
        stack.reserve(4);
        stack.pushTable(count, 0);
        for (int position = 1; position <= count; position++) {
            push(stack, reader);
            stack.setElement(-2, position);
        }
    }

    private static void pushEntries(Stack stack, ReplyReader reader, boolean isMap) {
        stack.reserve(5);
        stack.pushTable(0, 0);
        for (long left = reader.integer(); left > 0; left--) {
            push(stack, reader);
            if (isMap) {
                push(stack, reader);
            } else {
                stack.pushBoolean(true);
            }
            stack.set(-3);
        }
        stack.wrap(isMap ? "map" : "set");
    }
}
