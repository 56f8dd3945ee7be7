package dev.pyrope;

/** A key holds another kind of value than the operation works on: bytes, or an object of another type. Nothing has changed. */
public final class WrongTypeException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public WrongTypeException(String message) {
        super(message);
    }
}
