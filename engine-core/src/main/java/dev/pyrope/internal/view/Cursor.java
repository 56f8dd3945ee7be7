package dev.pyrope.internal.view;

import dev.pyrope.Slice;
import dev.pyrope.Value;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Queue;

/** A scan as an iterator. It copies a few keys at a time to the heap and holds nothing in between, so it may be dropped. */
final class Cursor implements Iterator<Cursor.Item> {
    private static final byte[] NOT_COPIED = {};
    private static final int MOST_KEYS_PER_STEP = 256;
    private static final int BYTES_PER_STEP = 1 << 20;

    static final class Item {
        final byte[] key;
        final byte[] value;

        private Item(byte[] key, byte[] value) {
            this.key = key;
            this.value = value;
        }
    }

    private final ByteView<?> bytes;
    private final boolean copiesValues;
    private final Queue<Item> ready = new ArrayDeque<>();
    private long position;
    private boolean complete;
    private int keysPerStep = 1;
    private long bytesCopied;

    private Cursor(ByteView<?> bytes, boolean copiesValues) {
        this.bytes = bytes;
        this.copiesValues = copiesValues;
    }

    static Cursor overEntries(ByteView<?> bytes) {
        return new Cursor(bytes, true);
    }

    /** The items' values are empty. */
    static Cursor overKeys(ByteView<?> bytes) {
        return new Cursor(bytes, false);
    }

    @Override
    public boolean hasNext() {
        while (ready.isEmpty() && !complete) {
            step();
        }
        return !ready.isEmpty();
    }

    @Override
    public Item next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return ready.remove();
    }

    /** Steps grow while they copy little, so that large values don't fill the heap. */
    private void step() {
        bytesCopied = 0;
        position = bytes.scanFrom(position, keysPerStep, this::copy);
        complete = position == 0;
        keysPerStep = bytesCopied < BYTES_PER_STEP
                ? Math.min(2 * keysPerStep, MOST_KEYS_PER_STEP)
                : Math.max(keysPerStep / 2, 1);
    }

    private void copy(Slice key, Value value) {
        if (value.type() != null) {
            return;
        }
        Item item = new Item(key.toByteArray(), copiesValues ? value.toByteArray() : NOT_COPIED);
        bytesCopied += item.key.length + item.value.length;
        ready.add(item);
    }
}
