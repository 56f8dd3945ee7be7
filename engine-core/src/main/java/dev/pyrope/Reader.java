package dev.pyrope;

/** The callback of {@link Session#read}. It keeps what it needs in its own fields. */
@FunctionalInterface
public interface Reader {
    /** Called once, if the key exists. */
    void read(Value value);
}
