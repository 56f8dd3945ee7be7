package dev.pyrope.internal.epoch;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Tells when nobody can still be acting on an old state of the store.
 *
 * <p>A {@link Participant} announces the current epoch, with a full fence, before it reads shared state. To change that
 * state, publish the change, {@link #bump}, and wait until the epoch that ended {@link #hasDrained}. A participant that
 * the wait passed over either announced a later epoch or had not yet announced one, and so sees the change.
 */
public final class Epochs {
    private final AtomicLong current = new AtomicLong(1);
    private final Set<Participant> participants = ConcurrentHashMap.newKeySet();

    /** Adds a participant. There may be any number. */
    public Participant join() {
        Participant participant = new Participant(this);
        participants.add(participant);
        return participant;
    }

    /** Starts a new epoch, and returns the one that ended. */
    public long bump() {
        return current.getAndIncrement();
    }

    /** Whether every participant has moved past an epoch that has ended. */
    public boolean hasDrained(long epoch) {
        for (Participant participant : participants) {
            if (participant.holds(epoch)) {
                return false;
            }
        }
        return true;
    }

    /** Waits until every participant has seen what was published before the call. The caller holds no epoch. */
    public void drain() {
        awaitDrain(bump());
    }

    /** Waits until an epoch that has ended {@link #hasDrained}. */
    public void awaitDrain(long epoch) {
        for (int waits = 0; !hasDrained(epoch); ) {
            waits = Backoff.pause(waits);
        }
    }

    long current() {
        return current.get();
    }

    void awaitNobodyInside() {
        for (Participant participant : participants) {
            for (int waits = 0; participant.isInside(); ) {
                waits = Backoff.pause(waits);
            }
        }
    }

    void remove(Participant participant) {
        participants.remove(participant);
    }
}
