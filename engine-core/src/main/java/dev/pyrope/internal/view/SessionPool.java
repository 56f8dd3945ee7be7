package dev.pyrope.internal.view;

import dev.pyrope.Session;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lends sessions to any number of threads, for one operation at a time.
 *
 * <p>A session stays in its slot for good, and a flag says whether it is lent. Borrowing is one compare-and-set of that
 * flag and giving back is one release store, which also hands the session's state to the next borrower. A thread starts
 * at the slot that it got last time, so busy threads settle on slots of their own. When every slot is lent, the borrower
 * gets a session that is closed on its return.
 *
 * @param <S> the engine's kind of session
 */
public final class SessionPool<S extends Session> {
    private static final int FREE = 0;
    private static final int LENT = 1;
    private static final int NO_SLOT = -1;

    /** Ints from one flag to the next: two cache lines, because processors fetch lines in pairs. */
    private static final int FLAG_SPACING = 32;

    private static final int SLOTS_PER_PROCESSOR = 4;
    private static final int HINTS_PER_SLOT = 16;

    private final Supplier<S> opener;
    private final AtomicIntegerArray flags;

    /** Each is guarded by its slot's flag. */
    private final @Nullable Lease<S>[] leases;

    /** The slot to try first, by thread id. Written only after a collision; a race costs one more probe. */
    private final int[] hints;

    @SuppressWarnings("unchecked") // the array never leaves this class
    public SessionPool(Supplier<S> opener) {
        int slots = Integer.highestOneBit(
                2 * SLOTS_PER_PROCESSOR * Runtime.getRuntime().availableProcessors() - 1);
        this.opener = opener;
        flags = new AtomicIntegerArray(flagIndex(slots));
        leases = (Lease<S>[]) new Lease<?>[slots];
        hints = new int[slots * HINTS_PER_SLOT];
        Arrays.setAll(hints, hint -> hint % slots);
    }

    /** Never waits. Close the lease to give it back. */
    Lease<S> borrow() {
        int hint = (int) Thread.currentThread().getId() & (hints.length - 1);
        int first = hints[hint];
        if (flags.compareAndSet(flagIndex(first), FREE, LENT)) {
            return leaseIn(first);
        }
        for (int step = 1; step < leases.length; step++) {
            int slot = (first + step) & (leases.length - 1);
            if (flags.get(flagIndex(slot)) == FREE && flags.compareAndSet(flagIndex(slot), FREE, LENT)) {
                hints[hint] = slot;
                return leaseIn(slot);
            }
        }
        return new Lease<>(this, NO_SLOT, opener.get());
    }

    void giveBack(int slot, S session) {
        if (slot == NO_SLOT) {
            session.close();
        } else {
            flags.setRelease(flagIndex(slot), FREE);
        }
    }

    private Lease<S> leaseIn(int slot) {
        Lease<S> lease = leases[slot];
        return lease != null ? lease : fill(slot);
    }

    private Lease<S> fill(int slot) {
        try {
            Lease<S> lease = new Lease<>(this, slot, opener.get());
            leases[slot] = lease;
            return lease;
        } catch (RuntimeException | Error e) {
            flags.setRelease(flagIndex(slot), FREE);
            throw e;
        }
    }

    /** Skips the first line, which holds the array's length and so is read by every thread. */
    private static int flagIndex(int slot) {
        return (slot + 1) * FLAG_SPACING;
    }
}
