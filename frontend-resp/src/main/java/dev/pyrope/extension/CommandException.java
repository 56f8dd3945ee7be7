package dev.pyrope.extension;

/** Ends a command with an error, which replaces whatever it had replied. Has no stack trace, so it is cheap. */
public final class CommandException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** An error with the code {@code ERR}. */
    public CommandException(String reason) {
        this("ERR", reason);
    }

    /** An error with a code of capital letters, by which clients and INFO tell errors apart. */
    public CommandException(String code, String reason) {
        super(code + " " + reason, null, false, false);
        if (code.isEmpty() || !code.chars().allMatch(letter -> letter >= 'A' && letter <= 'Z')) {
            throw new IllegalArgumentException("An error's code is made of capital letters, unlike \"" + code + "\"");
        }
    }
}
