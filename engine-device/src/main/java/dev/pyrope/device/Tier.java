package dev.pyrope.device;

import java.io.IOException;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;

/** One device of a {@link TieredDevice}, and the account of its capacity. */
final class Tier {
    static final long UNLIMITED = Long.MAX_VALUE;

    private final Device device;
    private final long capacity;
    private final AtomicLong used = new AtomicLong();

    /** The oldest first. */
    private final Set<Copy> whole = new ConcurrentSkipListSet<>(
            Comparator.comparingLong(copy -> copy.segment().number()));

    Tier(Device device, long capacity) {
        this.device = device;
        this.capacity = capacity;
    }

    Device device() {
        return device;
    }

    boolean isLimited() {
        return capacity != UNLIMITED;
    }

    void charge(long bytes) {
        used.addAndGet(bytes);
    }

    void addWhole(Copy copy) {
        whole.add(copy);
    }

    void removeWhole(Copy copy) {
        whole.remove(copy);
    }

    /**
     * Drops the oldest copies that a farther tier has, until so many more bytes fit.
     *
     * @return false if they don't fit and a whole copy is left, which could go once the farther tiers catch up
     */
    boolean makeRoom(long bytes) throws IOException {
        if (fits(bytes)) {
            return true;
        }
        for (Copy copy : whole) {
            copy.segment().dropIfKeptFarther(copy);
            if (fits(bytes)) {
                return true;
            }
        }
        return whole.isEmpty();
    }

    private boolean fits(long bytes) {
        return used.get() <= capacity - bytes;
    }
}
