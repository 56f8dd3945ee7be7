package dev.pyrope.bench.engine;

/** One thread's use of a contender. The arrays are the caller's, who overwrites them for the next operation. */
interface Client {
    /** Copies the key's value into the array, and returns whether there was one. */
    boolean read(byte[] key, byte[] value);

    void upsert(byte[] key, byte[] value);

    /** Announces the keys that will be read next. Only a contender with a way to prefetch does anything. */
    default void expect(byte[][] keys) {}
}
