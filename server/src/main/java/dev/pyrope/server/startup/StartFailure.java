package dev.pyrope.server.startup;

/** Why the command can't start, in one line for the person who started it. */
public final class StartFailure extends Exception {
    private static final long serialVersionUID = 1;

    public StartFailure(String message) {
        super(message);
    }

    /** For a cause whose own message is that line. */
    public StartFailure(Exception cause) {
        super(cause.getMessage(), cause);
    }
}
