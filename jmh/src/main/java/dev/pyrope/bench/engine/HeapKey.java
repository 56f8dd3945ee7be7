package dev.pyrope.bench.engine;

import dev.pyrope.bench.method.Dataset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Sixteen bytes as the key of a map on the heap. {@link Arrays#hashCode} would handicap the peers: it takes a byte at a
 * time, and spreads decimal digits poorly.
 */
final class HeapKey {
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private final byte[] bytes;
    private final int hash;

    HeapKey(byte[] bytes) {
        this.bytes = bytes;
        long mixed = (Dataset.getWord(bytes, 0) * GOLDEN_RATIO + Dataset.getWord(bytes, Long.BYTES)) * GOLDEN_RATIO;
        hash = (int) (((mixed ^ (mixed >>> 32)) * GOLDEN_RATIO) >>> 32);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof HeapKey key && Arrays.equals(bytes, key.bytes);
    }
}
