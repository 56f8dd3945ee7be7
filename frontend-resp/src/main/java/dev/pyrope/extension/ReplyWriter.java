package dev.pyrope.extension;

import dev.pyrope.Slice;
import dev.pyrope.Value;

/**
 * Writes a command's one reply, in the version of RESP that the client speaks. To write more throws
 * {@link IllegalStateException}. For an error, throw a {@link CommandException}. Text is sent as UTF-8.
 */
public interface ReplyWriter {
    /** A short line, such as {@code OK}. Line breaks become blanks. */
    void status(String text);

    void integer(long value);

    /** A double, which RESP2 sends as a string. */
    void number(double value);

    void bulk(String text);

    void bulk(Slice bytes);

    /** A stored value, from within the callback that sees it. */
    void bulk(Value value);

    /** The absence of a value. */
    void nil();

    /** Starts an array of the next {@code count} replies. */
    void array(int count);

    /** Starts a map of the next {@code count} pairs of replies, which RESP2 sends as one flat array. */
    void map(int count);
}
