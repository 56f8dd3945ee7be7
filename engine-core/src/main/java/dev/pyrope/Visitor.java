package dev.pyrope;

/** The callback of {@link Session#scan}. */
@FunctionalInterface
public interface Visitor {
    /** Called for each key. The key's bytes, like the value, are valid only during the call. */
    void visit(Slice key, Value value);
}
