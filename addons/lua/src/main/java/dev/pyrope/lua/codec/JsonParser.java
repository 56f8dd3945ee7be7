package dev.pyrope.lua.codec;

import dev.pyrope.lua.codec.JsonTokens.Token;

/** Reads one JSON value, with cjson's leniency and its errors. */
public final class JsonParser {
    private final JsonTokens tokens;
    private final int maxDepth;
    private final ValueSink sink;

    private JsonParser(JsonTokens tokens, int maxDepth, ValueSink sink) {
        this.tokens = tokens;
        this.maxDepth = Math.min(maxDepth, ValueSink.MAX_DEPTH);
        this.sink = sink;
    }

    /**
     * Pushes the value that the first {@code length} bytes hold, or throws a {@link CodecException}.
     *
     * @param extendedNumbers whether numbers may be as C reads them: hexadecimal, infinite, NaN, or with a plus or leading zeros
     */
    public static void parse(byte[] text, int length, int maxDepth, boolean extendedNumbers, ValueSink sink) {
        if (length >= 2 && (text[0] == 0 || text[1] == 0)) {
            throw new CodecException("JSON parser does not support UTF-16 or UTF-32");
        }
        JsonParser parser = new JsonParser(new JsonTokens(text, length, extendedNumbers), maxDepth, sink);
        parser.value(parser.tokens.next(), 0);
        parser.expect(parser.tokens.next(), Token.END, "the end");
    }

    private void value(Token first, int depth) {
        switch (first) {
            case STRING -> tokens.string(sink);
            case NUMBER -> sink.number(tokens.number());
            case TRUE -> sink.bool(true);
            case FALSE -> sink.bool(false);
            case NULL -> sink.nil();
            case ARRAY_START -> array(depth + 1);
            case OBJECT_START -> object(depth + 1);
            default -> throw tokens.unexpected(first, "value");
        }
    }

    private void array(int depth) {
        Token token = open(depth);
        for (int index = 1; token != Token.ARRAY_END; index++) {
            if (index > 1) {
                expect(token, Token.COMMA, "comma or array end");
                token = tokens.next();
            }
            value(token, depth);
            sink.element(index);
            token = tokens.next();
        }
    }

    private void object(int depth) {
        Token token = open(depth);
        for (boolean first = true; token != Token.OBJECT_END; first = false) {
            if (!first) {
                expect(token, Token.COMMA, "comma or object end");
                token = tokens.next();
            }
            expect(token, Token.STRING, "object key string");
            tokens.string(sink);
            expect(tokens.next(), Token.COLON, "colon");
            value(tokens.next(), depth);
            sink.entry();
            token = tokens.next();
        }
    }

    /** Starts a container, and returns the first token in it. */
    private Token open(int depth) {
        if (depth > maxDepth) {
            throw new CodecException(
                    "Found too many nested data structures (" + depth + ") at character " + tokens.position());
        }
        sink.container();
        return tokens.next();
    }

    private void expect(Token found, Token wanted, String description) {
        if (found != wanted) {
            throw tokens.unexpected(found, description);
        }
    }
}
