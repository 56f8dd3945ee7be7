package dev.pyrope.internal.index;

import java.util.Arrays;

/** A reusable list of log addresses, hashes or index entries. */
public final class Addresses {
    private long[] words = new long[16];
    private int size;

    public int size() {
        return size;
    }

    public long get(int index) {
        return words[index];
    }

    public void add(long word) {
        if (size == words.length) {
            words = Arrays.copyOf(words, 2 * size);
        }
        words[size++] = word;
    }

    public long[] toArray() {
        return Arrays.copyOf(words, size);
    }

    public void clear() {
        truncate(0);
    }

    void set(int index, long word) {
        words[index] = word;
    }

    void truncate(int newSize) {
        size = newSize;
    }
}
