package dev.pyrope.lua.codec;

/** Bytes that are not in a format, or a value that can't be put in it. Has no stack trace, so it is cheap. */
public final class CodecException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String fault;

    public CodecException(String fault) {
        super(fault, null, false, false);
        this.fault = fault;
    }

    public String fault() {
        return fault;
    }
}
