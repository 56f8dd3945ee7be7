package dev.pyrope.internal.log;

import dev.pyrope.internal.memory.Budget;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The values that lie on the Java heap. A record has a <em>stub</em> for one: a blob with no bytes, whose length is the
 * complement of its place in this table, and whose capacity is the value's size. The size is charged to the budget.
 *
 * <p>A value belongs to one stub. When its record has become read-only, it is {@linkplain #handOver handed over} to the
 * successor's, and changes there. If the old record has yet to be stored as it was, it keeps an <em>image</em>: the value,
 * serialized. Otherwise it is left empty, and goes to the device as a tombstone that its successor hides.
 */
public final class HeapValues {
    /** What a stub has. Its lock keeps the value from changing hands while it is being serialized. */
    private static final class Tenancy {
        final ReentrantLock lock = new ReentrantLock();

        @Nullable
        HeapValue value;

        long charge;
        long image;
    }

    /**
     * What to store for a read-only record. It may be closed after the record is gone.
     *
     * @param blob 0 if the record is empty
     */
    public record Image(long blob, Runnable drop) implements AutoCloseable {
        @Override
        public void close() {
            drop.run();
        }
    }

    /** The most that the values may take. The rest of the Java heap is left to the program, and to the collector. */
    public static final long HEAP_SHARE = Runtime.getRuntime().maxMemory() / 2;

    private final Budget budget;
    private final Blobs blobs;
    private final AtomicLong bytes = new AtomicLong();

    // Written under this object's lock. The free places form a list through the links.
    private volatile @Nullable Tenancy[] table = new Tenancy[16];
    private int[] links = new int[16];
    private int firstFree;
    private int placesMade;

    HeapValues(Budget budget, Blobs blobs) {
        this.budget = budget;
        this.blobs = blobs;
    }

    public static boolean isStub(long blob) {
        return Blobs.length(blob) < 0;
    }

    /** The sizes of all values. */
    public long bytes() {
        return bytes.get();
    }

    /** By how much the values are past the point at which room should be made on the heap. Negative if they are not. */
    public long excess() {
        return bytes.get() - HEAP_SHARE / 16 * 15;
    }

    /** The value of a key's newest record, which is locked. */
    public HeapValue get(long stub) {
        return Objects.requireNonNull(tenancy(stub).value);
    }

    /** Gives an empty stub a value, and charges for it even beyond the budget. */
    public void put(long stub, HeapValue value, long size) {
        tenancy(stub).value = value;
        resize(stub, size);
    }

    /** Follows a change to the value of a mutable record. */
    public void resize(long stub, long size) {
        Blobs.setCapacity(stub, (int) Math.max(0, Math.min(size, Integer.MAX_VALUE)));
        charge(tenancy(stub), Blobs.footprint(stub) - Blobs.HEADER);
    }

    /** Whether {@link #handOver} would have to serialize the value, or wait for that. */
    public boolean isSlowToHandOver(long stub, boolean keepsImage) {
        Tenancy old = tenancy(stub);
        return old.lock.isLocked() || (keepsImage && old.image == 0);
    }

    /** Moves a value to an empty stub. If this throws, it has not moved. */
    public void handOver(long from, long to, boolean keepsImage) {
        Tenancy old = tenancy(from);
        old.lock.lock();
        try {
            HeapValue value = get(from);
            if (keepsImage && old.image == 0) {
                old.image = value.serialize();
            }
            put(to, value, Blobs.capacity(from));
            vacate(old);
        } finally {
            old.lock.unlock();
        }
    }

    /** Lets go of a value that nobody will read again, unless it is just being serialized. */
    public void abandon(long stub) {
        Tenancy old = tenancy(stub);
        if (old.lock.tryLock()) {
            try {
                vacate(old);
            } finally {
                old.lock.unlock();
            }
        }
    }

    public Image image(long stub) {
        Tenancy tenancy = tenancy(stub);
        tenancy.lock.lock();
        try {
            if (tenancy.image == 0 && tenancy.value != null) {
                tenancy.image = tenancy.value.serialize();
            }
            return new Image(tenancy.image, () -> dropImage(tenancy));
        } finally {
            tenancy.lock.unlock();
        }
    }

    /** Makes a blob with no bytes an empty stub. */
    synchronized void enrol(long blob) {
        Tenancy tenancy = new Tenancy();
        if (firstFree == placesMade) {
            if (placesMade == table.length) {
                links = Arrays.copyOf(links, 2 * placesMade);
                table = Arrays.copyOf(table, 2 * placesMade);
            }
            links[placesMade] = ++placesMade;
        }
        int place = firstFree;
        firstFree = links[place];
        table[place] = tenancy;
        Blobs.setLength(blob, ~place);
    }

    /** Makes a stub that nobody can reach a blob with no bytes again. */
    synchronized void discharge(long stub) {
        Tenancy tenancy = tenancy(stub);
        vacate(tenancy);
        dropImage(tenancy);
        int place = ~Blobs.length(stub);
        table[place] = null;
        links[place] = firstFree;
        firstFree = place;
        Blobs.setCapacity(stub, 0);
    }

    private Tenancy tenancy(long stub) {
        return Objects.requireNonNull(table[~Blobs.length(stub)]);
    }

    private void dropImage(Tenancy tenancy) {
        tenancy.lock.lock();
        try {
            blobs.release(tenancy.image);
            tenancy.image = 0;
        } finally {
            tenancy.lock.unlock();
        }
    }

    private void vacate(Tenancy tenancy) {
        tenancy.value = null;
        charge(tenancy, 0);
    }

    private void charge(Tenancy tenancy, long charge) {
        long more = charge - tenancy.charge;
        if (more != 0) {
            tenancy.charge = charge;
            bytes.addAndGet(more);
            budget.charge(more);
        }
    }
}
