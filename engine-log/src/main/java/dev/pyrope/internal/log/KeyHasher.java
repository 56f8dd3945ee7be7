package dev.pyrope.internal.log;

import java.util.random.RandomGenerator;

/**
 * Hashes keys by folded multiplication: sixteen bytes become two factors, and the halves of their 128-bit product are
 * combined. Each factor is masked with a secret, so that whoever chooses the keys can't make them collide.
 */
public final class KeyHasher {
    private final long start;
    private final long wordMask;
    private final long stateMask;
    private final long lengthMask;

    public KeyHasher(RandomGenerator secrets) {
        start = secrets.nextLong();
        wordMask = secrets.nextLong();
        stateMask = secrets.nextLong();
        lengthMask = secrets.nextLong();
    }

    /** The words are zero from the key's end to the next multiple of 16 bytes. */
    long hash(long[] words, int length) {
        long state = start;
        for (int word = 0; word * Long.BYTES < length; word += 2) {
            state = fold(words[word] ^ wordMask, words[word + 1] ^ state);
        }
        return fold(state ^ stateMask, length ^ lengthMask);
    }

    private static long fold(long left, long right) {
        return (left * right) ^ Math.multiplyHigh(left, right);
    }
}
