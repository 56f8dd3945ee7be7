package dev.pyrope;

/**
 * The callback of {@link Session#upsert(Slice, Writer)}: it builds a value in the store, whatever was there before.
 * After {@link #shape}, exactly one of the two other steps runs.
 */
public interface Writer {
    /** Describes the value. The shape starts empty, with no expiry and no ETag. */
    void shape(Shape shape);

    /** Fills a new record, whose bytes are zero. If this throws, the key keeps its old value. */
    void initial(MutableValue value);

    /** Fills the key's old record, which already has the new shape and whose bytes are zero. */
    default void inPlace(MutableValue value) {
        initial(value);
    }
}
