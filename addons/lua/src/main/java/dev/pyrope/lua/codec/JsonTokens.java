package dev.pyrope.lua.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/** Splits JSON into tokens. As for cjson, a zero byte ends the text. */
final class JsonTokens {
    /** Each with the name that an error gives it. */
    enum Token {
        OBJECT_START("T_OBJ_BEGIN"),
        OBJECT_END("T_OBJ_END"),
        ARRAY_START("T_ARR_BEGIN"),
        ARRAY_END("T_ARR_END"),
        STRING("T_STRING"),
        NUMBER("T_NUMBER"),
        TRUE("T_BOOLEAN"),
        FALSE("T_BOOLEAN"),
        NULL("T_NULL"),
        COLON("T_COLON"),
        COMMA("T_COMMA"),
        END("T_END"),
        BAD_TOKEN("invalid token"),
        BAD_NUMBER("invalid number"),
        BAD_ESCAPE("invalid escape code"),
        BAD_UNICODE("invalid unicode escape code"),
        OPEN_STRING("unexpected end of string");

        private final String label;

        Token(String label) {
            this.label = label;
        }
    }

    /** A backslash, a letter and four digits. */
    private static final int UNICODE_ESCAPE = 6;

    private final byte[] bytes;
    private final int end;
    private final boolean extendedNumbers;
    private final JsonNumber number;
    private @Nullable ByteBuilder unescaped;
    private boolean hadEscapes;
    private int at;

    /** Where the last token started, or where its fault is. */
    private int start;

    JsonTokens(byte[] bytes, int length, boolean extendedNumbers) {
        this.bytes = bytes;
        this.extendedNumbers = extendedNumbers;
        end = length;
        number = new JsonNumber(bytes, length);
    }

    Token next() {
        int first = peek(at);
        while (first == ' ' || first == '\n' || first == '\t' || first == '\r') {
            first = peek(++at);
        }
        start = at;
        return switch (first) {
            case 0 -> Token.END;
            case '{' -> single(Token.OBJECT_START);
            case '}' -> single(Token.OBJECT_END);
            case '[' -> single(Token.ARRAY_START);
            case ']' -> single(Token.ARRAY_END);
            case ':' -> single(Token.COLON);
            case ',' -> single(Token.COMMA);
            case '"' -> readString();
            case '-', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9' -> readNumber();
            default -> readWord();
        };
    }

    double number() {
        return number.value();
    }

    /** Gives the sink the string that was the last token. */
    void string(ValueSink sink) {
        if (hadEscapes) {
            sink.string(unescaped().array(), 0, unescaped().length());
        } else {
            sink.string(bytes, start + 1, at - start - 2);
        }
    }

    /** How many bytes have been read. */
    int position() {
        return at;
    }

    CodecException unexpected(Token found, String wanted) {
        return new CodecException("Expected " + wanted + " but found " + found.label + " at character " + (start + 1));
    }

    private Token single(Token token) {
        at++;
        return token;
    }

    private Token readWord() {
        if (skip("true")) {
            return Token.TRUE;
        }
        if (skip("false")) {
            return Token.FALSE;
        }
        if (skip("null")) {
            return Token.NULL;
        }
        return extendedNumbers && number.isExtension(at) ? readNumber() : Token.BAD_TOKEN;
    }

    private Token readNumber() {
        if (extendedNumbers || !number.isExtension(at)) {
            at = number.read(at);
        }
        return at == start ? Token.BAD_NUMBER : Token.NUMBER;
    }

    private Token readString() {
        hadEscapes = false;
        int plain = ++at;
        for (int next = peek(at); next != '"'; next = peek(at)) {
            if (next == 0) {
                return fault(Token.OPEN_STRING);
            }
            if (next != '\\') {
                at++;
                continue;
            }
            if (!hadEscapes) {
                hadEscapes = true;
                unescaped().clear();
            }
            unescaped().put(bytes, plain, at - plain);
            boolean unicode = peek(at + 1) == 'u';
            if (!(unicode ? readUnicodeEscape() : readEscape())) {
                return fault(unicode ? Token.BAD_UNICODE : Token.BAD_ESCAPE);
            }
            plain = at;
        }
        if (hadEscapes) {
            unescaped().put(bytes, plain, at - plain);
        }
        return single(Token.STRING);
    }

    private boolean readEscape() {
        int known = JsonText.ESCAPES.indexOf(peek(at + 1));
        if (known >= 0) {
            unescaped().put(JsonText.ESCAPED.charAt(known));
            at += 2;
        }
        return known >= 0;
    }

    private boolean readUnicodeEscape() {
        int codePoint = codeUnit(at);
        if (codePoint >= 0 && Character.isSurrogate((char) codePoint)) {
            int low = codeUnit(at + UNICODE_ESCAPE);
            boolean paired = Character.isSurrogatePair((char) codePoint, (char) low);
            codePoint = paired ? Character.toCodePoint((char) codePoint, (char) low) : -1;
        }
        if (codePoint < 0) {
            return false;
        }
        byte[] encoded = Character.toString(codePoint).getBytes(UTF_8);
        unescaped().put(encoded, 0, encoded.length);
        at += UNICODE_ESCAPE * Character.charCount(codePoint);
        return true;
    }

    /** What the escape at this index stands for, or -1. */
    private int codeUnit(int escape) {
        int unit = peek(escape) == '\\' && peek(escape + 1) == 'u' ? 0 : -1;
        for (int index = 2; index < UNICODE_ESCAPE && unit >= 0; index++) {
            unit = unit << 4 | Character.digit(peek(escape + index), 16);
        }
        return unit;
    }

    private Token fault(Token token) {
        start = at;
        return token;
    }

    private boolean skip(String word) {
        for (int index = 0; index < word.length(); index++) {
            if (peek(at + index) != word.charAt(index)) {
                return false;
            }
        }
        at += word.length();
        return true;
    }

    private ByteBuilder unescaped() {
        if (unescaped == null) {
            unescaped = new ByteBuilder(end); // no escape is shorter than what it stands for
        }
        return unescaped;
    }

    private int peek(int index) {
        return index < end ? bytes[index] & 0xff : 0;
    }
}
