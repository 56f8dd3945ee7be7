package dev.pyrope.resp.dispatch;

import dev.pyrope.resp.wire.Request;
import java.util.Arrays;

/** Which of a request's arguments are keys. Reusable. */
public final class Keys {
    /** Finds all of a request's keys where the row's specifications can't. The arity is right; nothing else need be. */
    @FunctionalInterface
    public interface Finder {
        /** Doesn't throw. */
        void find(Request request, Keys keys);
    }

    private final int[] home = new int[64];

    /** For each key its argument's index, then the number of its specification. */
    private int[] entries = home;

    private int size;
    private boolean malformed;

    /** Adds the argument at this index, as a key of the row's specification with this number, counted from 0. */
    public void add(int index, int spec) {
        if (2 * size == entries.length) {
            entries = Arrays.copyOf(entries, 4 * size);
        }
        entries[2 * size] = index;
        entries[2 * size + 1] = spec;
        size++;
    }

    public int size() {
        return size;
    }

    /** The index among the arguments of the key with this number. */
    public int index(int key) {
        return entries[2 * key];
    }

    /** The place in {@link Command#keys} of the specification of the key with this number. */
    public int spec(int key) {
        return entries[2 * key + 1];
    }

    /** Whether a count of keys was no number, or more than there are. Those keys are then left out. */
    public boolean isMalformed() {
        return malformed;
    }

    void markMalformed() {
        malformed = true;
    }

    void clear() {
        if (entries.length > home.length) {
            entries = home;
        }
        size = 0;
        malformed = false;
    }
}
