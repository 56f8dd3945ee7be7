package dev.pyrope;

/** What a callback asks of the record that it is about to fill. Valid only during that callback. */
public interface Shape {
    /**
     * Sets the value's length.
     *
     * @throws IllegalArgumentException if it is negative or above {@link Value#MAX_LENGTH}
     */
    Shape length(int length);

    /** Sets {@link Value#expiresAt()}. */
    Shape expiresAt(long expiresAt);

    /** Sets {@link Value#etag()}. */
    Shape etag(long etag);

    /** Asks for no record at all: the key is deleted, and the step that would fill the record is not called. */
    void delete();
}
