package dev.pyrope;

/** The keys to {@linkplain Session#prefetch prefetch}. Reusable, by the session that made it. */
public interface KeyBatch {
    /** Adds a key. The slice is free for reuse once this returns. */
    KeyBatch add(Slice key);

    int size();

    void clear();
}
