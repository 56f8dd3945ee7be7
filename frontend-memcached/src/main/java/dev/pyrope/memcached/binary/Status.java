package dev.pyrope.memcached.binary;

/** The statuses of a response that reports a failure, with the text that memcached sends as its body. */
enum Status {
    NOT_FOUND(0x01, "Not found"),
    EXISTS(0x02, "Data exists for key."),
    TOO_LARGE(0x03, "Too large."),
    INVALID(0x04, "Invalid arguments"),
    NOT_STORED(0x05, "Not stored."),
    NOT_NUMERIC(0x06, "Non-numeric server-side value for incr or decr"),
    DENIED(0x20, "Auth failure."),
    LOGIN_CONTINUES(0x21, ""),
    UNKNOWN_COMMAND(0x81, "Unknown command"),
    OUT_OF_MEMORY(0x82, "Out of memory allocating item"),
    INTERNAL_ERROR(0x84, "Internal error");

    final int code;
    final String text;

    Status(int code, String text) {
        this.code = code;
        this.text = text;
    }
}
