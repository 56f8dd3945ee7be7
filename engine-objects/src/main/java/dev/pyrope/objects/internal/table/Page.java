package dev.pyrope.objects.internal.table;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A run of a {@link Table}'s entries, in the order of their hashes. Keys and values lie end to end in one array, and
 * each entry has a slot:
 *
 * <pre>
 * bit 63   62 .. 32   31 .. 20       19 .. 0
 *     0    hash       key's length   where the value ends
 * </pre>
 *
 * A long entry would make its neighbours dear to move, so it lies apart, in an array of its own: the key's length as four
 * little-endian bytes, the key, the value. Its slot has 4095 for a length.
 *
 * <p>Serialized: the number of entries, the slots, the array, and then each entry that lies apart, after its length.
 */
final class Page {
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int END_BITS = 20;
    private static final int MAX_END = (1 << END_BITS) - 1;
    private static final int APART = 0xfff;
    private static final int LONGEST_INLINE = 512;
    /** An array's header, and its padding at worst. */
    private static final int ARRAY_OVERHEAD = 24;

    private static final int OVERHEAD = 40 + 2 * ARRAY_OVERHEAD;

    private long[] slots;
    private byte[] bytes;
    /** Beside the slots, or null until an entry lies apart. */
    private byte @Nullable [][] apart;

    private long apartSize;
    private int count;

    Page(int capacity) {
        slots = new long[capacity];
        bytes = new byte[0];
    }

    int count() {
        return count;
    }

    long heapSize() {
        long references = apart == null ? 0 : ARRAY_OVERHEAD + (long) Long.BYTES * apart.length;
        return OVERHEAD + (long) Long.BYTES * slots.length + bytes.length + references + apartSize;
    }

    int hash(int slot) {
        return (int) (slots[slot] >>> Integer.SIZE);
    }

    /** The first slot whose hash is no less, or the count. The search walks from a guess. */
    int seek(int hash, int guess) {
        int slot = guess;
        while (slot > 0 && hash(slot - 1) >= hash) {
            slot--;
        }
        while (slot < count && hash(slot) < hash) {
            slot++;
        }
        return slot;
    }

    /** The key's slot, or the complement of the one that it would take. */
    int find(int hash, int guess, Slice key) {
        int slot = seek(hash, guess);
        for (; slot < count && hash(slot) == hash; slot++) {
            int from = keyStart(slot);
            int to = from + keyLength(slot);
            if (Arrays.equals(array(slot), from, to, key.array(), key.offset(), key.offset() + key.length())) {
                return slot;
            }
        }
        return ~slot;
    }

    Slice key(int slot, Slice into) {
        return into.wrap(array(slot), keyStart(slot), keyLength(slot));
    }

    Slice value(int slot, Slice into) {
        int from = keyStart(slot) + keyLength(slot);
        return into.wrap(array(slot), from, valueEnd(slot) - from);
    }

    void insert(int slot, int hash, Slice key, Slice value) {
        byte[] own = prepare(key, value, 0, count + 1);
        System.arraycopy(slots, slot, slots, slot + 1, count - slot);
        if (apart != null) {
            System.arraycopy(apart, slot, apart, slot + 1, count - slot);
            Arrays.fill(apart, slot, slot + 1, null);
        }
        slots[slot] = start(slot);
        count++;
        fill(slot, hash, key, value, own);
    }

    void replace(int slot, Slice key, Slice value) {
        int from = keyStart(slot) + key.length();
        if (valueEnd(slot) - from == value.length()) {
            System.arraycopy(value.array(), value.offset(), array(slot), from, value.length());
            return;
        }
        byte[] own = prepare(key, value, end(slot) - start(slot), count);
        release(slot);
        fill(slot, hash(slot), key, value, own);
    }

    void remove(int slot) {
        reserve(count, start(count));
        release(slot);
        resize(slot, 0);
        count--;
        System.arraycopy(slots, slot + 1, slots, slot, count - slot);
        if (apart != null) {
            System.arraycopy(apart, slot + 1, apart, slot, count - slot);
            Arrays.fill(apart, count, count + 1, null);
        }
    }

    /** A new page with a range of the slots. */
    Page part(int from, int to) {
        Page part = new Page(0);
        part.append(this, from, to);
        return part;
    }

    /** Adds a range of another page's entries, whose hashes are higher than all of these. */
    void append(Page source, int from, int to) {
        int used = start(count);
        int length = source.start(to) - source.start(from);
        reserve(count + to - from, used + length);
        byte[][] owned = source.apart == null ? null : apart();
        System.arraycopy(source.bytes, source.start(from), bytes, used, length);
        for (int slot = from; slot < to; slot++, count++) {
            slots[count] = source.slots[slot] + used - source.start(from);
            if (owned != null && source.isApart(slot)) {
                owned[count] = source.array(slot);
                apartSize += ARRAY_OVERHEAD + owned[count].length;
            }
        }
    }

    void serialize(ByteSink target) {
        target.putNumber(count);
        for (int slot = 0; slot < count; slot++) {
            target.putLong(slots[slot]);
        }
        target.putBytes(bytes, 0, start(count));
        for (int slot = 0; apart != null && slot < count; slot++) {
            if (isApart(slot)) {
                target.putSlice(Slice.of(array(slot)));
            }
        }
    }

    static Page deserialize(ByteSource source) {
        int count = (int) Objects.checkIndex(source.getNumber(), source.remaining() / Long.BYTES + 1L);
        Page page = new Page(count);
        page.count = count;
        for (int slot = 0; slot < count; slot++) {
            page.slots[slot] = source.getLong();
        }
        page.bytes = new byte[page.start(count)];
        source.getBytes(page.bytes, 0, page.bytes.length);
        for (int slot = 0; slot < count; slot++) {
            if (page.isApart(slot)) {
                page.adopt(slot, source.getSlice().array());
            }
        }
        return page;
    }

    /** Allocates all that an entry needs before anything changes, and returns its own array if it is to lie apart. */
    private byte @Nullable [] prepare(Slice key, Slice value, int freed, int entries) {
        int used = start(count);
        int length = Math.addExact(key.length(), value.length());
        if (length <= LONGEST_INLINE && used + length <= MAX_END) {
            reserve(entries, used + Math.max(0, length - freed));
            return null;
        }
        byte[] own = new byte[Math.addExact(Integer.BYTES, length)];
        INTS.set(own, 0, key.length());
        copy(key, value, own, Integer.BYTES);
        reserve(entries, used);
        apart = apart();
        return own;
    }

    private void fill(int slot, int hash, Slice key, Slice value, byte @Nullable [] own) {
        resize(slot, own == null ? key.length() + value.length() : 0);
        long keyLength = own == null ? key.length() : APART;
        slots[slot] = ((long) hash << Integer.SIZE) | (keyLength << END_BITS) | end(slot);
        if (own == null) {
            copy(key, value, bytes, start(slot));
        } else {
            adopt(slot, own);
        }
    }

    private static void copy(Slice key, Slice value, byte[] target, int at) {
        System.arraycopy(key.array(), key.offset(), target, at, key.length());
        System.arraycopy(value.array(), value.offset(), target, at + key.length(), value.length());
    }

    /** Moves the later entries, so that this one has so many bytes. */
    private void resize(int slot, int length) {
        int end = end(slot);
        int growth = start(slot) + length - end;
        System.arraycopy(bytes, end, bytes, end + growth, start(count) - end);
        for (int later = slot; later < count; later++) {
            slots[later] += growth;
        }
    }

    /** Fits the arrays to a need that is no less than the present one. */
    private void reserve(int entries, int length) {
        if (!Capacity.suits(slots.length, entries)) {
            long[] fitted = Arrays.copyOf(slots, Capacity.of(entries));
            apart = apart == null ? null : Arrays.copyOf(apart, fitted.length);
            slots = fitted;
        }
        if (!Capacity.suits(bytes.length, length)) {
            bytes = Arrays.copyOf(bytes, Capacity.of(length));
        }
    }

    private byte[][] apart() {
        if (apart == null) {
            apart = new byte[slots.length][];
        }
        return apart;
    }

    private void adopt(int slot, byte[] own) {
        apart()[slot] = own;
        apartSize += ARRAY_OVERHEAD + own.length;
    }

    private void release(int slot) {
        if (isApart(slot)) {
            apartSize -= ARRAY_OVERHEAD + array(slot).length;
            Arrays.fill(apart(), slot, slot + 1, null);
        }
    }

    private boolean isApart(int slot) {
        return (int) slots[slot] >>> END_BITS == APART;
    }

    private byte[] array(int slot) {
        return isApart(slot) ? Objects.requireNonNull(apart)[slot] : bytes;
    }

    private int keyStart(int slot) {
        return isApart(slot) ? Integer.BYTES : start(slot);
    }

    private int keyLength(int slot) {
        return isApart(slot) ? (int) INTS.get(array(slot), 0) : (int) slots[slot] >>> END_BITS;
    }

    private int valueEnd(int slot) {
        return isApart(slot) ? array(slot).length : end(slot);
    }

    private int start(int slot) {
        return slot == 0 ? 0 : end(slot - 1);
    }

    private int end(int slot) {
        return (int) slots[slot] & MAX_END;
    }
}
