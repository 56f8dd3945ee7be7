package dev.pyrope.resp.wire;

/** Ends a request with an error, which replaces whatever it had replied so far. Has no stack trace, so it is cheap. */
public final class ErrorReply extends RuntimeException {
    /** What a {@link dev.pyrope.WrongTypeException} is answered with. */
    public static final String WRONG_TYPE = "WRONGTYPE Operation against a key holding the wrong kind of value";

    static final String NOT_A_FLOAT = "ERR value is not a valid float";

    private static final long serialVersionUID = 1;

    private final String line;

    /** The line starts with the error's code. Each character is one byte on the wire. */
    public ErrorReply(String line) {
        super(line, null, false, false);
        this.line = line;
    }

    public static ErrorReply syntax() {
        return new ErrorReply("ERR syntax error");
    }

    public static ErrorReply notAnInteger() {
        return new ErrorReply("ERR value is not an integer or out of range");
    }

    public static ErrorReply notAFloat() {
        return new ErrorReply(NOT_A_FLOAT);
    }

    public static ErrorReply arity(String command) {
        return new ErrorReply("ERR wrong number of arguments for '" + command + "' command");
    }

    static ErrorReply protocol(String fault) {
        return new ErrorReply("ERR Protocol error: " + fault);
    }

    public String line() {
        return line;
    }
}
