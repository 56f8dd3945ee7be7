package dev.pyrope.objects;

import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.Transaction;
import dev.pyrope.WrongTypeException;
import dev.pyrope.objects.internal.sketch.CachedCount;
import dev.pyrope.objects.internal.sketch.SketchUpdate;
import dev.pyrope.objects.internal.sketch.Union;
import java.util.List;

/**
 * Ordinary values as HyperLogLogs: sketches of at most 12 KiB that estimate how many different elements they were given,
 * with a standard error of 0.81%. The bytes are those that Redis would hold, so either can read the other's.
 *
 * <pre>{@code
 * HyperLogLogs.DEFAULT.add(session, key, List.of(Slice.of("ada"), Slice.of("grace")));
 * long visitors = HyperLogLogs.DEFAULT.count(session, key);
 * }</pre>
 *
 * <p>Each method is atomic, and an absent key is an empty sketch. A key that holds an object causes a {@link
 * WrongTypeException}, and one that holds other bytes an {@link InvalidSketchException}. Safe from any thread.
 */
public final class HyperLogLogs {
    /** Keeps a sketch sparse up to 3,000 bytes, which hold about 1,700 elements. */
    public static final HyperLogLogs DEFAULT = withSparseLimit(3000);

    private final int sparseLimit;

    private HyperLogLogs(int sparseLimit) {
        this.sparseLimit = sparseLimit;
    }

    /** A sketch starts in a sparse form, which is smaller but slower to change, and leaves it at this many bytes. */
    public static HyperLogLogs withSparseLimit(int bytes) {
        if (bytes < 0) {
            throw new IllegalArgumentException("The sparse limit is negative: " + bytes);
        }
        return new HyperLogLogs(bytes);
    }

    /** Adds the elements, and returns whether that changed the sketch or created it. */
    public boolean add(Session session, Slice key, List<Slice> elements) {
        return session.modify(key, SketchUpdate.adding(elements, sparseLimit));
    }

    /** Estimates the number of different elements. The sketch remembers the result, so this may write to the key. */
    public long count(Session session, Slice key) {
        return CachedCount.of(session, key);
    }

    /** Estimates the number of different elements in all the sketches. This is a transaction that reads them. */
    public long countUnion(StoreSession session, List<Slice> keys) {
        Union union = new Union();
        Transaction transaction = session.transaction();
        keys.forEach(transaction::reads);
        transaction.run(() -> keys.forEach(key -> session.read(key, union)));
        return union.estimate();
    }

    /** Adds the sources' elements to the target. This is a transaction that reads the sources and writes the target. */
    public void merge(StoreSession session, Slice target, List<Slice> sources) {
        Union union = new Union();
        Transaction transaction = session.transaction().writes(target);
        sources.forEach(transaction::reads);
        transaction.run(() -> {
            session.read(target, union);
            sources.forEach(source -> session.read(source, union));
            session.modify(target, SketchUpdate.merging(union, sparseLimit));
        });
    }
}
