package dev.pyrope.examples.extension;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.ObjectType;
import dev.pyrope.Slice;
import dev.pyrope.extension.Invocation;
import java.util.Arrays;

/**
 * An object type and its commands. An operation is an item's hash, so the log takes eight bytes for it.
 *
 * <pre>
 * | layout: 1 (1 byte) | words of bits (8 bytes each) ... |
 * </pre>
 */
final class BloomFilter implements ObjectType<long[]> {
    private static final int LAYOUT = 1;
    private static final int PROBES = 5;

    private final int words;

    /** Filters that exist keep their size. */
    BloomFilter(int bits) {
        if (bits < Long.SIZE) {
            throw new IllegalArgumentException("a filter needs at least " + Long.SIZE + " bits");
        }
        words = bits / Long.SIZE;
    }

    void remember(Invocation call) {
        long hash = hash(call.argument(2));
        boolean isNew = call.session().update(call.argument(1), this, (bits, operations) -> {
            if (!has(bits, hash)) {
                add(bits, hash);
                operations.putLong(hash);
            }
        });
        call.reply().integer(isNew ? 1 : 0);
    }

    void recalls(Invocation call) {
        long hash = hash(call.argument(2));
        if (!call.session().read(call.argument(1), this, bits -> call.reply().integer(has(bits, hash) ? 1 : 0))) {
            call.reply().integer(0);
        }
    }

    @Override
    public String name() {
        return "demo:bloom";
    }

    @Override
    public long[] create() {
        return new long[words];
    }

    @Override
    public void operate(long[] bits, ByteSource operation) {
        add(bits, operation.getLong());
    }

    @Override
    public void serialize(long[] bits, ByteSink target) {
        target.putByte(LAYOUT);
        for (long word : bits) {
            target.putLong(word);
        }
    }

    @Override
    public long[] deserialize(ByteSource source) {
        int layout = source.getByte();
        if (layout != LAYOUT) {
            throw new IllegalStateException("A newer version of the module wrote this filter, in layout " + layout);
        }
        long[] bits = new long[source.remaining() / Long.BYTES];
        Arrays.setAll(bits, word -> source.getLong());
        return bits;
    }

    @Override
    public long size(long[] bits) {
        return 16 + (long) Long.BYTES * bits.length;
    }

    private static void add(long[] bits, long hash) {
        for (int probe = 0; probe < PROBES; probe++) {
            int bit = place(bits, hash, probe);
            bits[bit / Long.SIZE] |= 1L << bit;
        }
    }

    private static boolean has(long[] bits, long hash) {
        for (int probe = 0; probe < PROBES; probe++) {
            int bit = place(bits, hash, probe);
            if ((bits[bit / Long.SIZE] & (1L << bit)) == 0) {
                return false;
            }
        }
        return true;
    }

    /** The two halves of the hash stand in for one hash function for each probe. */
    private static int place(long[] bits, long hash, int probe) {
        return Math.floorMod((int) hash + probe * ((int) (hash >>> 32) | 1), bits.length * Long.SIZE);
    }

    /** Stored filters depend on it, so it has no seed and never changes. */
    private static long hash(Slice item) {
        long hash = item.length();
        for (int at = 0; at < item.length(); at++) {
            hash = (hash + (item.array()[item.offset() + at] & 0xff) + 1) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
        }
        return hash;
    }
}
