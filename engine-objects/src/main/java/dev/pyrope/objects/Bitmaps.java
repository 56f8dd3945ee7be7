package dev.pyrope.objects;

import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.Transaction;
import dev.pyrope.Value;
import dev.pyrope.WrongTypeException;
import dev.pyrope.objects.internal.bits.BitScans;
import dev.pyrope.objects.internal.bits.Combination;
import dev.pyrope.objects.internal.bits.FieldUpdate;
import java.util.List;
import java.util.function.LongUnaryOperator;

/**
 * Ordinary values as rows of bits. Bit 0 is the most significant bit of the first byte, and bits beyond the end are zero.
 *
 * <pre>{@code
 * Bitmaps.set(session, key, 1_000_000, true);
 * session.read(key, value -> System.out.println(Bitmaps.count(value, 0, Long.MAX_VALUE)));
 * }</pre>
 *
 * <p>A write pads the value with zeros as far as it needs, keeps the expiry, and changes and logs only the bytes
 * concerned. A key that holds an object causes a {@link WrongTypeException}.
 */
public final class Bitmaps {
    /** How {@link #combine} joins its sources. */
    public enum Operator {
        AND,
        OR,
        XOR,
        /** Inverts a single source. */
        NOT
    }

    private Bitmaps() {}

    /** Reads a bit of the key's value. */
    public static boolean get(Session session, Slice key, long index) {
        return get(session, key, new BitField(false, 1, index)) != 0;
    }

    /** Reads a field of the key's value. */
    public static long get(Session session, Slice key, BitField field) {
        long[] number = {0};
        session.read(key, value -> number[0] = field.get(value));
        return number[0];
    }

    /** Writes a bit, and returns what it was. */
    public static boolean set(Session session, Slice key, long index, boolean bit) {
        return getAndUpdate(session, key, new BitField(false, 1, index), old -> bit ? 1 : 0) != 0;
    }

    /**
     * Atomically replaces a field with the low bits of what the function makes of it, and returns what it was. The
     * function may run more than once.
     */
    public static long getAndUpdate(Session session, Slice key, BitField field, LongUnaryOperator function) {
        FieldUpdate update = new FieldUpdate(field, function);
        session.modify(key, update);
        return update.before();
    }

    /** Counts the ones from bit {@code from} up to but not including bit {@code to}. */
    public static long count(Value value, long from, long to) {
        checkRange(from, to);
        return BitScans.count(value, from, Math.min(to, bitsIn(value)));
    }

    /** The index of the first such bit that the value holds from bit {@code from} and before bit {@code to}, or -1. */
    public static long indexOf(Value value, boolean bit, long from, long to) {
        checkRange(from, to);
        return BitScans.indexOf(value, bit, from, Math.min(to, bitsIn(value)));
    }

    /**
     * Sets the target, whatever it held, to the sources joined bit by bit, and returns its length in bytes: that of the
     * longest source. If that is 0 the target is deleted. This is a transaction that reads the sources and writes the
     * target, which may be one of them.
     *
     * @throws IllegalArgumentException if there is no source, or {@link Operator#NOT} has several
     */
    public static int combine(StoreSession session, Operator operator, Slice target, List<Slice> sources) {
        if (sources.isEmpty() || (operator == Operator.NOT && sources.size() > 1)) {
            throw new IllegalArgumentException(operator + " can't take " + sources.size() + " sources");
        }
        Combination combination = new Combination(operator);
        Transaction transaction = session.transaction().writes(target);
        sources.forEach(transaction::reads);
        transaction.run(() -> combination.store(session, target, sources));
        return combination.length();
    }

    private static long bitsIn(Value value) {
        return (long) value.length() * Byte.SIZE;
    }

    private static void checkRange(long from, long to) {
        if (from < 0 || to < from) {
            throw new IllegalArgumentException("No range of bits goes from " + from + " to " + to);
        }
    }
}
