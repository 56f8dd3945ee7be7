package dev.pyrope.memcached.item;

import dev.pyrope.memcached.Backend;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * What must outlive a restart besides the items. Safe from any thread. A change may wait for the device.
 *
 * <pre>
 * | format of the items: 4 | limit of the cas tokens: 8 | time of the pending flush, or 0: 8 | tokens are off: 1 |
 * </pre>
 */
final class Ledger {
    static final long NO_FLUSH = 0;

    private static final int FORMAT = 1;
    private static final int LENGTH = Integer.BYTES + 2 * Long.BYTES + 1;

    private final Backend backend;
    private volatile long tokenLimit;
    private volatile long flushAt;
    private volatile boolean isTokenless;

    Ledger(Backend backend) {
        this.backend = backend;
        byte[] saved = backend.loadState();
        if (saved != null) {
            ByteBuffer state = ByteBuffer.wrap(saved).order(ByteOrder.LITTLE_ENDIAN);
            if (saved.length != LENGTH || state.getInt() != FORMAT) {
                throw new IllegalStateException("The memcached items were stored by a newer version of Pyrope");
            }
            tokenLimit = state.getLong();
            flushAt = state.getLong();
            isTokenless = state.get() != 0;
        }
    }

    /** No cas token reaches this. */
    long tokenLimit() {
        return tokenLimit;
    }

    /** The first millisecond in which the items stored before it are gone. */
    long flushAt() {
        return flushAt;
    }

    /** Whether there may be items without a cas token. */
    boolean isTokenless() {
        return isTokenless;
    }

    synchronized void raiseTokenLimit(long limit) {
        save(limit, flushAt, isTokenless);
    }

    synchronized void setFlushAt(long time) {
        if (time != flushAt) {
            save(tokenLimit, time, isTokenless);
        }
    }

    synchronized void setTokenless(boolean tokenless) {
        if (tokenless != isTokenless) {
            save(tokenLimit, flushAt, tokenless);
        }
    }

    private void save(long limit, long time, boolean tokenless) {
        ByteBuffer state = ByteBuffer.allocate(LENGTH).order(ByteOrder.LITTLE_ENDIAN);
        state.putInt(FORMAT).putLong(limit).putLong(time).put((byte) (tokenless ? 1 : 0));
        backend.saveState(state.array());
        tokenLimit = limit;
        flushAt = time;
        isTokenless = tokenless;
    }
}
