package dev.pyrope.server;

/** Why the command can't start, in one line for the person who started it. */
final class StartFailure extends Exception {
    private static final long serialVersionUID = 1;

    StartFailure(String message) {
        super(message);
    }

    /** For a cause whose own message is that line. */
    StartFailure(Exception cause) {
        super(cause.getMessage(), cause);
    }
}
