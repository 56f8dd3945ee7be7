package dev.pyrope.internal.view;

import java.util.Arrays;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A lock for each key that a map's function is running on. It only keeps functions from running side by side: their
 * results are committed by compare-and-set, so no other write needs it. A lock exists while a thread holds or awaits it.
 */
final class Turns {
    private final ConcurrentHashMap<Key, Turn> turns = new ConcurrentHashMap<>();

    /**
     * Waits for the key's turn, which the caller must {@linkplain Turn#end end}.
     *
     * @param beforeWaiting runs if another thread has the turn, and may throw to give up
     * @throws IllegalStateException if this thread has the turn already
     */
    Turn take(byte[] key, Runnable beforeWaiting) {
        Turn turn =
                turns.compute(new Key(key.clone()), (same, known) -> (known == null ? new Turn(same) : known).join());
        try {
            turn.refuseHolder();
            if (!turn.lock.tryLock()) {
                beforeWaiting.run();
                turn.lock.lock();
            }
            return turn;
        } catch (RuntimeException | Error e) {
            turn.leave();
            throw e;
        }
    }

    /** Throws if this thread has the key's turn. A function that wrote its own key would be run again for ever. */
    void refuseRecursion(byte[] key) {
        if (!turns.isEmpty()) {
            Turn turn = turns.get(new Key(key));
            if (turn != null) {
                turn.refuseHolder();
            }
        }
    }

    final class Turn {
        private final Key key;
        private final ReentrantLock lock = new ReentrantLock();

        /** Threads that hold or await the lock. Changed only inside the table's atomic updates. */
        private int threads;

        private Turn(Key key) {
            this.key = key;
        }

        void end() {
            lock.unlock();
            leave();
        }

        private Turn join() {
            threads++;
            return this;
        }

        private void leave() {
            turns.compute(key, (same, known) -> --threads == 0 ? null : this);
        }

        private void refuseHolder() {
            if (lock.isHeldByCurrentThread()) {
                throw new IllegalStateException("Recursive update: a map's function may not change its own key");
            }
        }
    }

    /** Comparable, so that the table stays fast when keys are chosen to collide. */
    private static final class Key implements Comparable<Key> {
        private final byte[] bytes;
        private final int hash;

        Key(byte[] bytes) {
            this.bytes = bytes;
            hash = Arrays.hashCode(bytes);
        }

        @Override
        public int compareTo(Key other) {
            return Arrays.compare(bytes, other.bytes);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Key key && Arrays.equals(bytes, key.bytes);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}
