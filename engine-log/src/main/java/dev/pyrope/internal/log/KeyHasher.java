package dev.pyrope.internal.log;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Hashes keys by folded multiplication: sixteen bytes become two factors, and the halves of their 128-bit product are
 * combined. Each factor is masked with a secret, so that whoever chooses the keys can't make them collide.
 */
public final class KeyHasher {
    public static final int SECRETS = 5;

    private final long firstMask;
    private final long secondMask;
    private final long penultimateMask;
    private final long lastMask;
    private final long middleMask;

    public KeyHasher(RandomGenerator random) {
        this(random.longs(SECRETS).boxed().toList());
    }

    /** A stored index is of use only to a hasher with the same {@link #secrets}, and the same function. */
    public KeyHasher(List<Long> secrets) {
        firstMask = secrets.get(0);
        secondMask = secrets.get(1);
        penultimateMask = secrets.get(2);
        lastMask = secrets.get(3);
        middleMask = secrets.get(4);
    }

    public List<Long> secrets() {
        return List.of(firstMask, secondMask, penultimateMask, lastMask, middleMask);
    }

    /** Hashes the words of a {@link Key}, given the digest of its middle, or 0 if it has none. */
    long hash(long first, long second, long middle, long penultimate, long last, int length) {
        long head = fold(first ^ firstMask, second ^ secondMask) ^ middle;
        long tail = fold(penultimate ^ penultimateMask, last ^ lastMask) ^ length;
        return fold(head ^ lastMask, tail ^ firstMask);
    }

    /** An odd last word is paired with itself. */
    long digest(long[] words, int count) {
        long state = secondMask;
        for (int word = 0; word < count; word += 2) {
            state = fold(words[word] ^ middleMask, words[Math.min(word + 1, count - 1)] ^ state);
        }
        return state;
    }

    private static long fold(long left, long right) {
        return (left * right) ^ Math.multiplyHigh(left, right);
    }
}
