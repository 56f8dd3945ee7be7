package dev.pyrope.objects.internal.table;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;

/**
 * The entries of a hash or a set, in the smallest form that has held them all. A {@link Table} stays one, so only a scan
 * of a table ever has a cursor to come back with.
 *
 * <p>Serialized: a byte that names the form, then the form's own bytes.
 */
public final class Dictionary {
    /** The value of a set's member. */
    public static final Slice NO_VALUE = new Slice();

    private static final int PACKED = 1;
    private static final int INTEGERS = 2;
    private static final int TABLE = 3;
    private static final int LISTED = 4;

    /** As many as Redis keeps in the order of their insertion. */
    private static final int PACKED_FIELDS = 512;

    private static final int PACKED_MEMBERS = 128;
    private static final int OVERHEAD = 24;

    private final boolean hasValues;
    private Entries entries;

    private Dictionary(boolean hasValues, Entries entries) {
        this.hasValues = hasValues;
        this.entries = entries;
    }

    public static Dictionary create(boolean hasValues) {
        return new Dictionary(hasValues, smallest(hasValues));
    }

    /** For reads and removals, until the next change of this dictionary. */
    public Entries entries() {
        return entries;
    }

    /** Whether the entries are still in the form that they started in, whose order is promised. */
    public boolean isOrdered() {
        return hasValues ? entries instanceof Packed : entries instanceof Integers;
    }

    /** Whether {@link #expand} must come before this entry is put. That is a step apart, because its seed is logged. */
    public boolean needsTable(Slice key, Slice value) {
        return !entries.accepts(key, value)
                && !canPack(key)
                && entries.size() + (entries.find(key) == Entries.NONE ? 1 : 0) > Listed.LIMIT;
    }

    public void expand(long seed) {
        moveTo(new Table(seed));
    }

    /** Returns whether the key is new. */
    public boolean put(Slice key, Slice value) {
        if (!entries.accepts(key, value)) {
            moveTo(canPack(key) ? new Packed(PACKED_MEMBERS) : new Listed());
        }
        return entries.put(key, value);
    }

    public void clear() {
        entries = smallest(hasValues);
    }

    public long heapSize() {
        return OVERHEAD + entries.heapSize();
    }

    public void serialize(ByteSink target) {
        if (entries instanceof Table) {
            target.putByte(TABLE);
        } else if (entries instanceof Listed) {
            target.putByte(LISTED);
        } else {
            target.putByte(entries instanceof Packed ? PACKED : INTEGERS);
        }
        entries.serialize(target);
    }

    public static Dictionary deserialize(boolean hasValues, ByteSource source) {
        int form = source.getByte();
        Entries entries = switch (form) {
            case PACKED -> Packed.deserialize(hasValues ? PACKED_FIELDS : PACKED_MEMBERS, source);
            case INTEGERS -> Integers.deserialize(source);
            case LISTED -> Listed.deserialize(source);
            case TABLE -> Table.deserialize(source);
            default -> throw new IllegalArgumentException("A hash or set has the unknown layout " + form);
        };
        return new Dictionary(hasValues, entries);
    }

    private static Entries smallest(boolean hasValues) {
        return hasValues ? new Packed(PACKED_FIELDS) : new Integers();
    }

    /** Whether a set of integers can take this other member by becoming packed. */
    private boolean canPack(Slice key) {
        return entries instanceof Integers && entries.size() < PACKED_MEMBERS && key.length() <= Packed.LONGEST;
    }

    private void moveTo(Entries larger) {
        Slice key = new Slice();
        Slice value = new Slice();
        for (long at = entries.first(); at != Entries.NONE; at = entries.next(at)) {
            larger.put(entries.key(at, key), entries.value(at, value));
        }
        entries = larger;
    }
}
