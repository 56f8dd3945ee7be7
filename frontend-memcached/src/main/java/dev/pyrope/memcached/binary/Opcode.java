package dev.pyrope.memcached.binary;

import java.util.Arrays;

/** The binary protocol's commands: their codes, and what a request must look like. */
enum Opcode {
    GET(0x00, 0x09, 0, Body.KEY),
    SET(0x01, 0x11, 8, Body.KEY_AND_DATA),
    ADD(0x02, 0x12, 8, Body.KEY_AND_DATA),
    REPLACE(0x03, 0x13, 8, Body.KEY_AND_DATA),
    DELETE(0x04, 0x14, 0, Body.KEY),
    INCREMENT(0x05, 0x15, 20, Body.KEY),
    DECREMENT(0x06, 0x16, 20, Body.KEY),
    QUIT(0x07, 0x17, 0, Body.NONE),
    FLUSH(0x08, 0x18, 4, Body.NONE),
    NOOP(0x0a, -1, 0, Body.NONE),
    VERSION(0x0b, -1, 0, Body.NONE),
    GET_WITH_KEY(0x0c, 0x0d, 0, Body.KEY),
    APPEND(0x0e, 0x19, 0, Body.KEY_AND_DATA),
    PREPEND(0x0f, 0x1a, 0, Body.KEY_AND_DATA),
    STAT(0x10, -1, 0, Body.ANY_NAME),
    TOUCH(0x1c, -1, 4, Body.KEY),
    GET_AND_TOUCH(0x1d, 0x1e, 4, Body.KEY),
    SASL_MECHANISMS(0x20, -1, 0, Body.NONE),
    SASL_START(0x21, -1, 0, Body.NAME_AND_DATA),
    SASL_STEP(0x22, -1, 0, Body.NAME_AND_DATA),
    GET_AND_TOUCH_WITH_KEY(0x23, 0x24, 4, Body.KEY),
    UNKNOWN(-1, -1, 0, Body.NONE);

    /** What follows the extras. A name lies where a key would. */
    private enum Body {
        NONE,
        KEY,
        KEY_AND_DATA,
        ANY_NAME,
        NAME_AND_DATA
    }

    private static final Opcode[] BY_CODE = new Opcode[256];

    static {
        Arrays.setAll(
                BY_CODE,
                code -> Arrays.stream(values())
                        .filter(opcode -> opcode.code == code || opcode.quietCode == code)
                        .findAny()
                        .orElse(UNKNOWN));
    }

    private final int code;
    private final int quietCode;
    private final int extras;
    private final Body body;

    Opcode(int code, int quietCode, int extras, Body body) {
        this.code = code;
        this.quietCode = quietCode;
        this.extras = extras;
        this.body = body;
    }

    static Opcode of(int code) {
        return BY_CODE[code];
    }

    boolean isQuietAs(int sentCode) {
        return sentCode == quietCode;
    }

    boolean namesItem() {
        return body == Body.KEY || body == Body.KEY_AND_DATA;
    }

    boolean accepts(int extrasLength, int keyLength, long dataLength) {
        if (extrasLength != extras && !(this == FLUSH && extrasLength == 0)) {
            return false;
        }
        return switch (body) {
            case NONE -> keyLength == 0 && dataLength == 0;
            case KEY -> keyLength > 0 && dataLength == 0;
            case KEY_AND_DATA, NAME_AND_DATA -> keyLength > 0;
            case ANY_NAME -> true;
        };
    }

    boolean isAllowedBeforeLogin() {
        return this == VERSION || this == SASL_MECHANISMS || body == Body.NAME_AND_DATA;
    }
}
